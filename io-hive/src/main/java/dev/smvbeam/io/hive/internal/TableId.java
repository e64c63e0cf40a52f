package dev.smvbeam.io.hive.internal;

import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.internal.file.Storage;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.spi.Location;
import java.io.Serializable;
import java.util.Locale;
import org.apache.hadoop.hive.metastore.api.Table;
import org.apache.thrift.TException;
import org.jspecify.annotations.Nullable;

/** A table in a metastore. Hive's names are in lower case. */
public record TableId(Metastore metastore, String database, String name) implements Serializable {
  public static TableId of(Settings settings, @Nullable String connection, String table) {
    String prefix = connection == null ? null : settings.connectionPrefix(connection, "hive");
    return of(
        prefix == null
            ? Metastore.of(settings, null, null)
            : Metastore.of(
                settings, settings.get(prefix + "uri"), settings.get(prefix + "timeZone")),
        databaseOf(settings, connection),
        table);
  }

  public static String databaseOf(Settings settings, @Nullable String connection) {
    return connection == null
        ? "default"
        : settings.get(settings.connectionPrefix(connection, "hive") + "schema", "default");
  }

  public static TableId of(
      Settings settings, @Nullable String uri, String defaultDatabase, String table) {
    return of(Metastore.of(settings, uri, null), defaultDatabase, table);
  }

  static TableId of(Metastore metastore, String defaultDatabase, String table) {
    String[] parts =
        ((table.contains(".") ? "" : defaultDatabase + ".") + table)
            .replace("`", "")
            .toLowerCase(Locale.ROOT)
            .split("\\.", -1);
    if (parts.length != 2 || !parts[0].matches("\\w+") || !parts[1].matches("\\w+")) {
      throw new SetupException(
          Messages.quote(table)
              + " is no name for a Hive table. Use letters, digits and _, as in shop.orders.");
    }
    return new TableId(metastore, parts[0], parts[1]);
  }

  public Location location() {
    return new Location(metastore.address(), toString());
  }

  static boolean isView(Table table) {
    return table.getTableType().equals("VIRTUAL_VIEW");
  }

  /** A table or a view, to read. */
  Table require(Catalog catalog) throws TException {
    Table table = catalog.table(this);
    if (table == null) {
      throw new SetupException(
          "There is no table "
              + this
              + " in "
              + metastore
              + "."
              + Messages.didYouMean(name, catalog.tableNames(database))
              + " Check its name and its schema.");
    }
    if (!isView(table)) {
      check(TableKinds.objectionTo(table));
    }
    return table;
  }

  /** A table to write; null if there is none. */
  @Nullable Table find(Catalog catalog) throws TException {
    Table table = catalog.table(this);
    if (table != null) {
      check(TableKinds.objectionTo(table));
      check(TableKinds.objectionToFolder(Storage.absolute(table.getSd().getLocation())));
    }
    return table;
  }

  void check(@Nullable String objection) {
    if (objection != null) {
      throw refusal(objection);
    }
  }

  SetupException refusal(String reason) {
    return new SetupException("Cannot use the Hive table " + this + ": " + reason + ".");
  }

  @Override
  public String toString() {
    return database + "." + name;
  }
}
