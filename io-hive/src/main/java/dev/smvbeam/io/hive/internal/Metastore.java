package dev.smvbeam.io.hive.internal;

import static java.util.Objects.requireNonNullElse;

import dev.smvbeam.io.hdfs.internal.Hadoop;
import dev.smvbeam.schema.SetupException;
import dev.smvbeam.schema.SmvException;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.internal.file.Secrets;
import dev.smvbeam.sdk.internal.file.Storage;
import dev.smvbeam.sdk.internal.settings.Settings;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hive.conf.HiveConf;
import org.apache.hadoop.hive.metastore.HiveMetaStoreClient;
import org.apache.thrift.TException;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a metastore: a server's, or an embedded one's under the data directory. {@code
 * zone} is the one in which Hive runs.
 */
record Metastore(Map<String, String> properties, ZoneId zone) implements Serializable {
  private static final String URIS = "hive.metastore.uris";
  private static final String DATABASE_URL = "javax.jdo.option.ConnectionURL";

  static Metastore of(Settings settings, @Nullable String uri, @Nullable String zone) {
    Map<String, String> properties =
        new HashMap<>(
            Map.of(
                "hive.metastore.connect.retries",
                "1",
                "hive.metastore.client.connect.retry.delay",
                "0s",
                "hive.hmshandler.retry.attempts",
                "1",
                "hive.metastore.disallow.incompatible.col.type.changes",
                "false"));
    Configuration site = new Configuration(false);
    site.addResource("hive-site.xml");
    for (String file :
        List.of(
            System.getenv("HADOOP_CONF_DIR") + "/hive-site.xml",
            System.getenv("HIVE_CONF_DIR") + "/hive-site.xml",
            settings.appDir() + "/conf/hive-site.xml")) {
      if (!file.startsWith("null/") && Files.isRegularFile(Path.of(file))) {
        site.addResource(new org.apache.hadoop.fs.Path(Path.of(file).toUri()));
      }
    }
    site.forEach(entry -> properties.put(entry.getKey(), entry.getValue()));
    if (uri != null) {
      properties.put(URIS, uri);
    } else if (properties.getOrDefault(URIS, "").isEmpty()
        && !properties.containsKey(DATABASE_URL)) {
      properties.putAll(embedded(settings.dataDir()));
    }
    return new Metastore(
        properties,
        zoneOf(
            zone != null
                ? zone
                : settings.get(
                    "smv.hive.timeZone", properties.getOrDefault("hive.local.time.zone", "UTC"))));
  }

  /** Hive's own default, LOCAL, is the zone of a JVM that we cannot see. */
  private static ZoneId zoneOf(String name) {
    try {
      return ZoneId.of(name.equalsIgnoreCase("LOCAL") ? "UTC" : name);
    } catch (java.time.DateTimeException e) {
      throw new SetupException(
          "Hive's time zone cannot be "
              + Messages.quote(name)
              + ". Use a name such as America/New_York.",
          e);
    }
  }

  private static Map<String, String> embedded(String dataDir) {
    if (!Storage.isLocal(dataDir) || dataDir.contains(";")) {
      throw new SetupException(
          "No Hive metastore is set, and "
              + dataDir
              + " cannot hold an embedded one. Set a connection's uri, or add conf/hive-site.xml.");
    }
    boolean unused = new File(dataDir, "metastore").mkdirs();
    System.getProperties().putIfAbsent("derby.stream.error.file", dataDir + "/metastore/derby.log");
    return Map.of(
        DATABASE_URL,
        "jdbc:derby:;databaseName=" + dataDir + "/metastore/db;create=true",
        "hive.metastore.warehouse.dir",
        "file:" + dataDir + "/warehouse",
        "datanucleus.schema.autoCreateAll",
        "true",
        "hive.metastore.schema.verification",
        "false");
  }

  private boolean isSecured() {
    return Boolean.parseBoolean(properties.get("hive.metastore.sasl.enabled"));
  }

  boolean isEmbedded() {
    return properties.getOrDefault(URIS, "").isEmpty();
  }

  private HiveConf conf() {
    HiveConf conf = new HiveConf(Hadoop.current().configuration(), HiveConf.class);
    properties.forEach(conf::set);
    return conf;
  }

  interface Call<T> {
    T on(Catalog catalog) throws TException, IOException;
  }

  <T> T call(Call<T> call) {
    HiveMetaStoreClient client;
    try {
      if (isSecured()) {
        Hadoop.current().logIn(toString(), true);
      }
      client = new HiveMetaStoreClient(conf());
    } catch (SetupException e) {
      throw e;
    } catch (TException | IOException | RuntimeException e) {
      throw new SmvException(
          "Cannot reach "
              + this
              + ": "
              + firstLine(e)
              + " "
              + (isEmbedded()
                  ? "Only one process at a time can use it."
                  : "Check the host and the port, and that the server is running."
                      + (isSecured()
                          ? " Check also your ticket, and hive.metastore.kerberos.principal."
                          : "")),
          e);
    }
    try {
      return call.on(new Catalog(client));
    } catch (TException | IOException e) {
      throw new SmvException(
          "A request to "
              + this
              + " failed: "
              + firstLine(e)
              + (e instanceof org.apache.thrift.transport.TTransportException && !isSecured()
                  ? " If it needs Kerberos, put its hive-site.xml in conf/."
                  : ""),
          e);
    } finally {
      client.close();
    }
  }

  private static String firstLine(Exception e) {
    return Secrets.mask(
            requireNonNullElse(e.getMessage(), "the server closed the connection")
                .lines()
                .findFirst()
                .orElse("")
                .replaceAll(".*Exception: |\\.$", ""))
        + ".";
  }

  String address() {
    return isEmbedded()
        ? "hive://embedded"
        : String.valueOf(properties.get(URIS)).replaceFirst(",.*", "");
  }

  @Override
  public String toString() {
    return isEmbedded()
        ? "the embedded Hive metastore"
        : "the Hive metastore at " + properties.get(URIS);
  }
}
