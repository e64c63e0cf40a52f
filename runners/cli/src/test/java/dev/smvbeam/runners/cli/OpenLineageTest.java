package dev.smvbeam.runners.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.SchemaValidatorsConfig;
import com.networknt.schema.SpecVersion;
import com.networknt.schema.resource.DisallowSchemaLoader;
import com.sun.net.httpserver.HttpServer;
import dev.smvbeam.schema.internal.Json;
import dev.smvbeam.sdk.internal.file.Storage;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OpenLineageTest {
  @TempDir Path dir;

  private TestApp shop() {
    return TestApp.in(dir)
        .input(
            "Sales",
            "zip:String;amt:Long",
            "zip,amt\nA,1\nprivate,-7\n",
            "public Dqm dqm() { return Dqm.create().withRule(Rule.of(\"positive\", col(\"amt\").gt(0))); }")
        .module(
            "Doubled",
            "Sales",
            "rows.apply(selectPlus(col(\"amt\").times(2).as(\"twice\"), fn(\"Long\", row -> 1L).as(\"coded\")))",
            "public boolean isEphemeral() { return true; }")
        .module(
            "ByZip",
            "Doubled",
            "rows.apply(groupBy(\"zip\").agg(sum(\"twice\").as(\"total\"), sum(\"coded\").as(\"n\")))",
            "")
        .module(
            "Strict",
            "ByZip",
            "rows",
            "public Dqm dqm() { return Dqm.create().withPolicy(Policy.rowCountBetween(5, 6)); }");
  }

  private List<Json> events() {
    TestApp app = shop();
    app.smv("run", "-m", "Strict", "--openlineage", dir.resolve("new/events.jsonl")).exits(1);
    return app.read("new/events.jsonl").lines().map(Json::parse).toList();
  }

  @Test
  void eachJobTellsOfItsColumnsAndChecks() {
    List<Json> events = events();
    assertThat(events)
        .map(event -> event.text("eventType") + " " + event.object("job").text("name"))
        .containsExactly(
            "START shop.ByZip", "COMPLETE shop.ByZip", "START shop.Strict", "FAIL shop.Strict");
    assertThat(events)
        .map(event -> event.object("run").text("runId"))
        .satisfies(ids -> assertThat(ids.get(0)).isEqualTo(ids.get(1)).isNotEqualTo(ids.get(2)));
    Json input = events.get(1).objects("inputs").get(0);
    Json output = events.get(1).objects("outputs").get(0);
    assertThat(input.object("facets").object("schema").objects("fields"))
        .map(field -> field.text("name") + ":" + field.text("type"))
        .containsExactly("zip:String", "amt:Long");
    assertThat(input.object("facets").object("symlinks").objects("identifiers").get(0).text("name"))
        .isEqualTo(dir + "/data/input/Sales.csv");
    assertThat(input.object("inputFacets").object("dataQualityAssertions").objects("assertions"))
        .map(check -> check.text("assertion") + " " + check.flag("success"))
        .containsExactly("parsing true", "positive false");
    Json columns = output.object("facets").object("columnLineage").object("fields");
    assertThat(columns.entries()).containsOnlyKeys("zip", "total");
    assertThat(columns.object("total").objects("inputFields"))
        .map(
            field ->
                field.text("name")
                    + "."
                    + field.text("field")
                    + " "
                    + field.objects("transformations").get(0).text("subtype"))
        .containsExactly("shop.Sales.amt TRANSFORMATION");
    assertThat(output.object("outputFacets").object("outputStatistics").number("rowCount"))
        .isEqualTo(1);
    assertThat(
            events
                .get(3)
                .objects("outputs")
                .get(0)
                .object("facets")
                .object("dataQualityAssertions")
                .objects("assertions"))
        .map(check -> check.text("assertion") + " " + check.flag("success"))
        .containsExactly("rowCountBetween(5, 6) false");
    assertThat(Json.write(events)).doesNotContain("private");
  }

  /**
   * The folder has the standard's files, from {@code spec} in its repository. Each facet is held
   * against the definition that it names.
   */
  @Test
  void eventsFollowTheStandardsSchema() {
    Map<String, String> byName = new HashMap<>();
    Storage.list(Smv.publicData("data/openlineage").toString(), 2)
        .forEach(
            file ->
                byName.put(
                    Storage.nameOf(file.name()), new String(Storage.read(file.path()), UTF_8)));
    JsonSchemaFactory schemas =
        JsonSchemaFactory.getInstance(
            SpecVersion.VersionFlag.V202012,
            builder ->
                builder.schemaLoaders(
                    loaders ->
                        loaders
                            .schemas(iri -> byName.get(Storage.nameOf(iri)))
                            .add(DisallowSchemaLoader.getInstance())));
    List<Json> described = new ArrayList<>();
    events().forEach(event -> addDescribed(event.entries(), described));
    assertThat(described)
        .hasSizeGreaterThan(20)
        .allSatisfy(
            part ->
                assertThat(
                        schemas
                            .getSchema(
                                SchemaLocation.of(
                                    part.text("schemaURL", part.text("_schemaURL", ""))),
                                SchemaValidatorsConfig.builder()
                                    .formatAssertionsEnabled(true)
                                    .build())
                            .validate(Json.write(part), InputFormat.JSON))
                    .isEmpty());
  }

  private static void addDescribed(Object value, List<Json> found) {
    if (value instanceof Map<?, ?> map) {
      if (map.containsKey("schemaURL") || map.containsKey("_schemaURL")) {
        found.add(Json.of(map));
      }
      map.values().forEach(inner -> addDescribed(inner, found));
    } else if (value instanceof List<?> items) {
      items.forEach(item -> addDescribed(item, found));
    }
  }

  @Test
  void aCollectorGetsTheKeyAndOneThatIsDownFailsNoRun() throws IOException {
    List<String> requests = new CopyOnWriteArrayList<>();
    AtomicInteger status = new AtomicInteger(200);
    HttpServer collector =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    collector.createContext(
        "/",
        exchange -> {
          try (exchange) {
            requests.add(
                exchange.getRequestURI()
                    + " "
                    + exchange.getRequestHeaders().getFirst("Authorization")
                    + " "
                    + Json.parse(new String(exchange.getRequestBody().readAllBytes(), UTF_8))
                        .text("eventType"));
            exchange.sendResponseHeaders(status.get(), -1);
          }
        });
    collector.start();
    TestApp app =
        shop()
            .file(
                "conf/smv-user-conf.props",
                "smv.openlineage.apiKey = hunter2\nsmv.openlineage.to = http://127.0.0.1:"
                    + collector.getAddress().getPort());
    Object[] run = {"run", "-m", "ByZip", "--force-run-all"};
    try {
      assertThat(app.smv(run).succeeds().err()).doesNotContain("Notice");
      assertThat(requests)
          .containsExactly(
              "/api/v1/lineage Bearer hunter2 START", "/api/v1/lineage Bearer hunter2 COMPLETE");
      status.set(401);
      assertThat(app.smv(run).exits(0, "the status 401").err())
          .containsOnlyOnce("Cannot send")
          .doesNotContain("hunter2");
    } finally {
      collector.stop(0);
    }
    app.smv(run).exits(0, "Cannot send OpenLineage events", "The run is not affected");
    app.smv("run", "-m", "ByZip", "--force-run-all", "--openlineage", dir)
        .exits(0, "Cannot send OpenLineage events");
    assertThat(app.read("data/output/shop.ByZip/latest.json")).doesNotContain("hunter2");
  }
}
