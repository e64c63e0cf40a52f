package dev.smvbeam.runners.core.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.smvbeam.io.csv.internal.CsvSource;
import dev.smvbeam.sdk.internal.file.FilesWithSchema;
import dev.smvbeam.sdk.internal.settings.Settings;
import dev.smvbeam.sdk.internal.settings.SettingsLoader;
import dev.smvbeam.testing.internal.SourceContent;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A store written by an earlier release opens whole. Its files are never regenerated: add a folder
 * for a new version.
 */
class StoreFixtureTest {
  private static final Path FIXTURE = Path.of("src/test/resources/store-v1").toAbsolutePath();
  private static final List<String> ROWS =
      List.of(
          "{\"id\":1,\"name\":\"\",\"amount\":\"12.30\",\"at\":\"2024-05-01T08:30:00.123456789\",\"tags\":[\"a\",null]}",
          "{\"id\":2,\"name\":null,\"amount\":null,\"at\":null,\"tags\":null}");

  private final Store store =
      new Store(new SettingsLoader(FIXTURE).set(Settings.DATA_DIR, FIXTURE.toString()).load());

  @ParameterizedTest
  @ValueSource(strings = {"old.AsParquet", "old.AsCsv"})
  void resultsMetadataAndHistoryOpen(String fqn) throws IOException {
    Metadata result = store.previous(fqn);
    assertThat(store.damage(result)).isNull();
    assertThat(SourceContent.read(store.rows(result), 1 << 20).rows()).isEqualTo(ROWS);
    assertThat(result.fingerprint().key()).isEqualTo(result.key());
    assertThat(result.upstream()).singleElement().extracting(Metadata::rejected).isEqualTo(2L);
    assertThat(store.history(fqn).records())
        .singleElement()
        .extracting(Metadata::rows)
        .isEqualTo(2L);
  }

  @Test
  void rejectsOpen() {
    List<String> rejects = new ArrayList<>();
    store.forEachReject(
        store.latest("old.Source"),
        values -> rejects.add(values[1] + " " + values[2] + " " + values[5] + " " + values[6]));
    assertThat(rejects).containsExactly("parse null 3 id", "rule [positive] null id");
  }

  @Test
  void publishedDataOpens() throws IOException {
    FilesWithSchema published =
        FilesWithSchema.at(FIXTURE + "/publish/v1/old.AsParquet.csv", null, null);
    assertThat(
            SourceContent.read(
                    CsvSource.of(published.files().files(), published.schema(), false), 1 << 20)
                .rows())
        .isEqualTo(ROWS);
  }
}
