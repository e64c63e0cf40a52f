// Columns: a dataset's schema, and the path of one column through the datasets.
const addressOf = (dataset, column) => `#${encodeURIComponent(dataset.fqn)}${column ? `/${encodeURIComponent(column.name)}` : ''}`;
const columnsOf = (dataset) => dataset.traced ?? dataset.columns ?? [];

// Gives each column its dataset and its neighbours, under the names that datasets have for theirs.
function linkColumns(datasets) {
  for (const dataset of datasets.values()) {
    dataset.columnsByName = new Map((dataset.traced ?? []).map((column) => [column.name, Object.assign(column, { dataset, downstream: [] })]));
    dataset.columnsByName.forEach((column) => {
      column.upstream = column.from.map(([fqn, name]) => datasets.get(fqn).columnsByName.get(name)).filter(Boolean);
      column.upstream.forEach((other) => other.downstream.push(column));
    });
  }
}

function schema(dataset) {
  const descriptions = new Map((dataset.columns ?? []).map((column) => [column.name, column.description]));
  return columnsOf(dataset).length > 0 && section('Schema', dataset.traced && note('Select a column to see where it comes from, and where it goes.'),
    table(['Column', 'Type'], columnsOf(dataset).map((column) => [
      [dataset.traced ? html('a', { href: addressOf(dataset, column), class: 'column' }, column.name) : column.name,
        descriptions.get(column.name) && note(descriptions.get(column.name))],
      column.type])));
}

function columnPanel(column) {
  const { dataset } = column;
  const formula = (step) => (step.formula === step.name ? html('span', { class: 'muted' }, step.upstream.length > 0 ? 'passed on' : 'read') : html('code', {}, step.formula));
  const steps = (way, ifNone) => {
    const found = [...Lineage.reach(column, way)];
    return found.length === 0 ? note(ifNone) : html('div', { class: `steps ${way}` }, table(['Column', 'Expression'], found.map(
      (step) => [html('a', { href: addressOf(step.dataset, step), title: step.dataset.fqn }, `${step.dataset.name}.${step.name}`), formula(step)])));
  };
  const unknown = [...new Set([...column.choice.unknown, ...dataset.rowChoice.unknown])];
  const unknownLater = [...new Set([...Lineage.reach(dataset, 'downstream')].flatMap((later) => later.traced
    ? later.traced.flatMap((other) => other.choice.unknown) : [later.fqn]))].filter((place) => !unknown.includes(place));
  const warning = (places) => places.length > 0 && html('div', { class: 'why stale' }, `The lineage is not known past ${places.join('; ')}.`);
  const influences = new Map();
  [...dataset.rowChoice.influences, ...column.choice.influences].forEach(
    ([name, ways]) => influences.set(name, new Set([...(influences.get(name) ?? []), ...ways])));
  return [
    html('a', { href: addressOf(dataset) }, `All of ${dataset.name}`),
    html('h2', {}, `${dataset.name}.${column.name}`),
    html('p', {}, html('span', { class: 'muted' }, `${column.type}, `), formula(column)),
    section('Comes from', steps('upstream', column.choice.unknown.length > 0 ? 'No column that is known.' : 'No column of another dataset.'), warning(unknown)),
    section('Goes to', steps('downstream', unknownLater.length > 0 ? 'No column that is known.' : 'No column is computed from it.'), warning(unknownLater)),
    influences.size > 0 && section('Its rows are decided by', table(['Input column', 'How'], [...influences].map(([name, ways]) => [name, [...ways].join(', ')]))),
  ];
}
