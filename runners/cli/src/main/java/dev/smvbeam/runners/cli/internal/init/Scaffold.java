package dev.smvbeam.runners.cli.internal.init;

import static dev.smvbeam.runners.cli.internal.JavaText.literal;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.smvbeam.runners.cli.internal.Resources;
import dev.smvbeam.runners.cli.internal.options.FileFormat;
import dev.smvbeam.runners.cli.internal.options.FileOptions;
import dev.smvbeam.schema.SmvSchema;
import dev.smvbeam.schema.internal.Field;
import dev.smvbeam.schema.internal.Type;
import dev.smvbeam.sdk.internal.file.DataFile;
import dev.smvbeam.sdk.internal.file.SchemaFiles;
import dev.smvbeam.sdk.internal.file.Storage;
import java.io.InputStream;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.SourceVersion;
import org.jspecify.annotations.Nullable;

/**
 * Writes a new application from the templates in {@code init/}, in which {@code @NAME@} is a blank.
 */
public final class Scaffold {
  private static final Pattern BLANK = Pattern.compile("@([A-Z_]+)@");

  /** The formats that every new application depends on. */
  private static final Set<FileFormat> USUAL_FORMATS =
      Set.of(FileFormat.CSV, FileFormat.FRL, FileFormat.XML);

  private final Path dir;
  private final String javaPackage;
  private final Map<String, String> values = new HashMap<>();

  public Scaffold(Path dir) {
    this.dir = dir;
    String name =
        String.join("_", words(String.valueOf(dir.getFileName()))).toLowerCase(Locale.ROOT);
    javaPackage =
        SourceVersion.isName(name) && !List.of("java", "dev", "org").contains(name)
            ? name
            : "app" + name;
    values.putAll(
        Map.of("PACKAGE", javaPackage, "VERSION", Resources.version(), "MORE_DEPENDENCIES", ""));
  }

  private static List<String> words(String name) {
    return Stream.of(
            Normalizer.normalize(name, Normalizer.Form.NFD)
                .replaceAll("\\p{M}", "")
                .split("[^A-Za-z0-9]+", -1))
        .filter(word -> !word.isEmpty())
        .toList();
  }

  public void writeSample() {
    write("sample/accounts.csv", "data/input/accounts.csv");
    write("sample/accounts.schema", "data/input/accounts.schema");
    writeClass("sample/Accounts", "main", "Accounts");
    writeClass("sample/AmountByZip", "main", "AmountByZip");
    writeClass("sample/AmountByZipTest", "test", "AmountByZipTest");
    writeProject();
  }

  /** Gives the path of the copy, which has its schema beside it. */
  public String copyData(FileOptions.Draft draft) {
    // Characters that would make the name a glob, or hide the file.
    String fileName =
        Storage.nameOf(
                draft.files().isDirectory()
                    ? draft.files().path()
                    : draft.files().files().get(0).path())
            .replaceAll("[*?\\[\\]{}\\\\]|^[._]", "-");
    String data = dir.resolve("data/input").resolve(fileName).toString();
    for (DataFile file : draft.files().files()) {
      Storage.replace(
          draft.files().isDirectory() ? Storage.join(data, file.name()) : data,
          out -> {
            try (InputStream in = Storage.open(file.path(), 0)) {
              in.transferTo(out);
            }
          });
    }
    if (draft.format() != FileFormat.PARQUET) {
      Storage.replace(SchemaFiles.siblingOf(data), draft.schemaText());
    }
    return data;
  }

  /** {@code rules} is a method for the input's class, or empty. */
  public void writeFrom(FileOptions.Draft draft, String copy, String rules) {
    Field key = keyOf(draft.schema());
    String fileName = Storage.nameOf(copy);
    String stem =
        words(fileName.replaceFirst("\\..*", "")).stream()
            .map(word -> Character.toUpperCase(word.charAt(0)) + word.substring(1))
            .collect(joining());
    // The suffix keeps a file called row.csv or list.csv from hiding a class that the code uses.
    String input = (SourceVersion.isName(stem) ? stem : "Data" + stem) + "File";
    values.putAll(
        Map.of(
            "INPUT",
            input,
            "MODULE",
            "RowCounts",
            "FORMAT",
            draft.format().module,
            "BASE",
            draft.format().inputClass,
            "PATH",
            literal(fileName),
            "KEY",
            key == null ? "" : literal(key.name()),
            "TEST_SCHEMA",
            literal(Field.of(key == null ? "any" : key.name(), Type.of(Type.Kind.STRING)).toLine()),
            "MEMBERS",
            member("rowTag", draft.rowTag())
                + member("sheet", draft.format() == FileFormat.XLSX ? draft.sheet() : null)
                + (rules.isEmpty() ? "" : "\n" + rules.indent(2)),
            "COUNT",
            literal(key != null && key.name().equalsIgnoreCase("rows") ? "n" : "rows")));
    if (!USUAL_FORMATS.contains(draft.format())) {
      values.put("MORE_DEPENDENCIES", fill("from/dependency.xml"));
    }
    writeClass("from/Input", "main", input);
    writeClass("from/Module", "main", "RowCounts");
    writeClass("from/Test", "test", "RowCountsTest");
    writeProject();
  }

  private String member(String method, @Nullable String value) {
    return value == null
        ? ""
        : fill("from/member.txt").replace("METHOD", method).replace("VALUE", literal(value));
  }

  /** The first column of text, or else of any plain type. */
  private static @Nullable Field keyOf(SmvSchema schema) {
    return schema.fields().stream()
        .filter(field -> !field.type().isNested())
        .min(Comparator.comparing(field -> field.type().kind() != Type.Kind.STRING))
        .orElse(null);
  }

  private void writeProject() {
    write("smv-app-conf.props", "conf/smv-app-conf.props");
    write("pom.xml", "pom.xml");
    write("gitignore", ".gitignore");
    LibraryRepository.write(dir.resolve(".mvn/repository"));
  }

  private void writeClass(String template, String sourceSet, String name) {
    write(
        template + ".java.txt", "src/" + sourceSet + "/java/" + javaPackage + "/" + name + ".java");
  }

  private void write(String template, String target) {
    Storage.replace(dir.resolve(target).toString(), fill(template));
  }

  private String fill(String template) {
    return BLANK
        .matcher(Resources.text("init/" + template))
        .replaceAll(blank -> Matcher.quoteReplacement(requireNonNull(values.get(blank.group(1)))));
  }
}
