package dev.smvbeam.runners.cli.internal.openlineage;

import dev.smvbeam.engine.internal.audit.Tally;
import dev.smvbeam.plan.internal.lineage.Dependence;
import dev.smvbeam.plan.internal.lineage.Influence;
import dev.smvbeam.plan.internal.lineage.Origin;
import dev.smvbeam.plan.internal.lineage.Trace;
import dev.smvbeam.runners.core.internal.app.Node;
import dev.smvbeam.runners.core.internal.lineage.Lineage;
import dev.smvbeam.runners.core.internal.run.Survey;
import dev.smvbeam.runners.core.internal.store.Metadata;
import dev.smvbeam.schema.internal.Messages;
import dev.smvbeam.sdk.spi.Location;
import io.openlineage.client.OpenLineage;
import io.openlineage.client.utils.DatasetIdentifier;
import io.openlineage.client.utils.filesystem.FilesystemDatasetUtils;
import io.openlineage.client.utils.jdbc.JdbcDatasetUtils;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes datasets in OpenLineage's terms. No description holds a cell's value. */
final class Datasets {
  private final OpenLineage spec;
  private final String namespace;
  private final Survey survey;

  /** A job's inputs are those of the application, and stored results. */
  private final Lineage lineage;

  Datasets(OpenLineage spec, String namespace, Survey survey) {
    this.spec = spec;
    this.namespace = namespace;
    this.survey = survey;
    lineage = new Lineage(survey, Datasets::isRead);
  }

  static boolean isRead(Node node) {
    return node.isStored() || node.dataset().isInput();
  }

  /** {@code checked} is null unless this job has checked it. */
  OpenLineage.InputDataset input(Node node, @Nullable Metadata checked) {
    OpenLineage.InputDatasetBuilder input =
        spec.newInputDatasetBuilder()
            .namespace(namespace)
            .name(node.fqn())
            .facets(facets(node).build());
    if (checked != null) {
      input.inputFacets(
          spec.newInputDatasetInputFacetsBuilder()
              .dataQualityAssertions(
                  spec.newDataQualityAssertionsDatasetFacet(assertions(checked, "")))
              .build());
    }
    return input.build();
  }

  /**
   * {@code checked} has the records of the dataset and of the ephemeral modules in its job, as far
   * as there are any.
   */
  OpenLineage.OutputDataset output(Node node, List<Metadata> checked, @Nullable Long rowsWritten) {
    OpenLineage.DatasetFacetsBuilder facets = facets(node);
    if (survey.faultOf(node) == null) {
      facets.columnLineage(columnLineage(node));
    }
    if (!checked.isEmpty()) {
      // The standard has this facet only for inputs, so an output carries the same fields as a
      // facet of ours.
      OpenLineage.DatasetFacet checks = spec.newDatasetFacet();
      checks
          .getAdditionalProperties()
          .put(
              "assertions",
              checked.stream()
                  .flatMap(
                      record ->
                          assertions(
                              record, record.fqn().equals(node.fqn()) ? "" : record.fqn() + ": ")
                              .stream())
                  .toList());
      facets.put("dataQualityAssertions", checks);
    }
    OpenLineage.OutputDatasetBuilder output =
        spec.newOutputDatasetBuilder().namespace(namespace).name(node.fqn()).facets(facets.build());
    if (rowsWritten != null) {
      output.outputFacets(
          spec.newOutputDatasetOutputFacetsBuilder()
              .outputStatistics(
                  spec.newOutputStatisticsOutputDatasetFacetBuilder().rowCount(rowsWritten).build())
              .build());
    }
    return output.build();
  }

  private OpenLineage.DatasetFacetsBuilder facets(Node node) {
    OpenLineage.DatasetFacetsBuilder facets = spec.newDatasetFacetsBuilder();
    if (survey.faultOf(node) == null) {
      facets.schema(
          spec.newSchemaDatasetFacet(
              survey.columnsOf(node).columns().stream()
                  .map(
                      column ->
                          spec.newSchemaDatasetFacetFieldsBuilder()
                              .name(column.name())
                              .type(column.type().label())
                              .build())
                  .toList()));
      Location location = survey.locationOf(node);
      DatasetIdentifier outside = location == null ? null : identifier(location);
      if (location != null && outside != null) {
        facets.symlinks(
            spec.newSymlinksDatasetFacet(
                List.of(
                    spec.newSymlinksDatasetFacetIdentifiers(
                        outside.getNamespace(),
                        outside.getName(),
                        location.table() == null ? "LOCATION" : "TABLE"))));
      }
    }
    return facets;
  }

  /** The name by which other tools know it; null if the standard has none. */
  private static @Nullable DatasetIdentifier identifier(Location location) {
    String url = location.url();
    try {
      if (location.table() != null) {
        return url.startsWith("jdbc:")
            ? JdbcDatasetUtils.getDatasetIdentifier(url, location.table(), new Properties())
            : new DatasetIdentifier(location.table(), url.replaceFirst("^thrift:", "hive:"));
      }
      Matcher parts = Pattern.compile("(?s)(?:(\\w+)://([^/]*))?(.*)").matcher(url);
      return parts.matches()
          ? FilesystemDatasetUtils.fromLocation(
              new URI(
                  parts.group(1),
                  parts.group(1) == null || parts.group(2).isEmpty() ? null : parts.group(2),
                  parts.group(3),
                  null,
                  null))
          : null;
    } catch (URISyntaxException | IllegalArgumentException e) {
      return null;
    }
  }

  /**
   * Lineage that is known only in part is left out, so that nobody takes a part of it for the
   * whole.
   */
  private OpenLineage.ColumnLineageDatasetFacet columnLineage(Node node) {
    OpenLineage.ColumnLineageDatasetFacetFieldsBuilder fields =
        spec.newColumnLineageDatasetFacetFieldsBuilder();
    for (String name : survey.columnsOf(node).names()) {
      Dependence value = lineage.ofValue(node, name);
      if (value.unknowns().isEmpty()) {
        fields.put(
            name,
            spec.newColumnLineageDatasetFacetFieldsAdditionalBuilder()
                .inputFields(fields(value, isCopy(node, name) ? "IDENTITY" : "TRANSFORMATION"))
                .build());
      }
    }
    Dependence rows = lineage.ofRows(node);
    return spec.newColumnLineageDatasetFacet(
        fields.build(), rows.unknowns().isEmpty() ? fields(rows, "") : null);
  }

  private boolean isCopy(Node node, String name) {
    Trace.Column column = lineage.traceOf(node).column(name);
    return !column.dependence().sources().isEmpty()
        && column.dependence().sources().stream()
            .allMatch(
                source -> {
                  Node earlier = Lineage.dependency(node, source.table());
                  return column.formula().toString().equals(source.column())
                      && (earlier == null || isRead(earlier) || isCopy(earlier, source.column()));
                });
  }

  private List<OpenLineage.InputField> fields(Dependence dependence, String directly) {
    Map<Origin, List<OpenLineage.InputFieldTransformations>> ways = new TreeMap<>();
    dependence
        .sources()
        .forEach(
            source ->
                ways.put(
                    source,
                    new ArrayList<>(
                        List.of(
                            spec.newInputFieldTransformations("DIRECT", directly, null, false)))));
    dependence
        .influences()
        .forEach(
            (origin, influences) ->
                influences.stream()
                    .map(Datasets::subtype)
                    .distinct()
                    .forEach(
                        subtype ->
                            ways.computeIfAbsent(origin, unused -> new ArrayList<>())
                                .add(
                                    spec.newInputFieldTransformations(
                                        "INDIRECT", subtype, null, false))));
    return ways.entrySet().stream()
        .map(
            field ->
                spec.newInputField(
                    namespace, field.getKey().table(), field.getKey().column(), field.getValue()))
        .toList();
  }

  private static String subtype(Influence influence) {
    return switch (influence) {
      case FILTER, RULE, EXPLODE -> "FILTER";
      case JOIN -> "JOIN";
      case GROUP -> "GROUP_BY";
      case WINDOW -> "WINDOW";
      case ORDER, TIES -> "SORT";
    };
  }

  /**
   * The parser and each rule succeed if they hit no row. Thresholds and policies say whether that
   * failed the dataset.
   */
  private List<OpenLineage.DataQualityAssertionsDatasetFacetAssertions> assertions(
      Metadata record, String prefix) {
    Tally tally = record.tally();
    Map<String, Long> hits = new LinkedHashMap<>();
    if (tally.has(Tally.PARSED)) {
      hits.put("parsing", tally.count(Tally.PARSE_REJECTS));
    }
    hits.putAll(tally.countsUnder(Tally.RULE_PREFIX));
    return Stream.concat(
            hits.entrySet().stream()
                .map(
                    hit ->
                        spec.newDataQualityAssertionsDatasetFacetAssertionsBuilder()
                            .assertion(prefix + hit.getKey())
                            .success(hit.getValue() == 0)
                            .severity("warn")
                            .actual(Messages.count(hit.getValue(), "row"))
                            .build()),
            record.checkOutcomes().entrySet().stream()
                .map(
                    outcome ->
                        spec.newDataQualityAssertionsDatasetFacetAssertionsBuilder()
                            .assertion(prefix + outcome.getKey())
                            .success(outcome.getValue())
                            .severity("error")
                            .build()))
        .toList();
  }
}
