// The panel beside the graph: a list of datasets, or all about one.
const linkTo = (dataset) => html('a', { href: addressOf(dataset), title: dataset.fqn }, dataset.name);
const section = (title, ...content) => [html('h3', {}, title), content];
const note = (text) => html('p', { class: 'muted' }, text);

function listPanel(title, datasets) {
  const gravity = (dataset) => Object.keys(STATES).indexOf(dataset.state);
  const rows = [...datasets].sort((a, b) => gravity(a) - gravity(b) || a.name.localeCompare(b.name))
    .map((dataset) => [linkTo(dataset), badge(dataset.state), number(dataset.rows), number(dataset.rejected)]);
  return [html('h2', {}, title), rows.length > 0 && table(['Dataset', 'State', '#Rows', '#Rejected'], rows)];
}

function datasetPanel(dataset, showsValues) {
  const neighbours = (label, others) => others.length > 0
    && html('p', {}, html('span', { class: 'muted' }, label), others.map((other, i) => [i > 0 ? ', ' : ' ', linkTo(other)]));
  const hasRun = dataset.rows !== undefined;
  return [
    html('a', { href: '#' }, 'All datasets'),
    html('h2', {}, dataset.name, ' ', badge(dataset.state)),
    note(`${dataset.kind} ${dataset.fqn}`),
    html('p', {}, dataset.description),
    dataset.reasons.length > 0 && html('div', { class: `why ${dataset.state}` }, dataset.reasons.join('\n')),
    hasRun && html('p', {}, html('strong', {}, `${counted(dataset.rows, 'row')}, ${counted(dataset.rejected, 'reject')}`),
      dataset.state === 'stale' && ' in its last run'),
    neighbours('Reads', dataset.upstream),
    neighbours('Feeds', dataset.downstream),
    hasRun && [checks(dataset), samples(dataset, showsValues)],
    runs(dataset),
    schema(dataset),
    plan(dataset),
    profile(dataset),
  ];
}

function checks(dataset) {
  const parserFailed = dataset.checks.some((check) => check.passed === false && /^(failParser|no parser policy)/.test(check.name));
  const result = (check) => {
    if (check.kind === 'parser' ? parserFailed : !check.passed) {
      return badge('failed');
    }
    return check.hits > 0 ? badge('stale', 'tolerated') : badge('current', 'passed');
  };
  return dataset.checks.length > 0 && section('Checks', table(['Check', 'Kind', '#Hits', 'Result'], dataset.checks.map(
    (check) => [[check.name, check.threshold && note(check.threshold)], html('nobr', {}, check.kind), number(check.hits), result(check)])));
}

function samples(dataset, showsValues) {
  const card = ({ place, reason, pieces: [before, cell, after] }) => html('div', { class: 'card reject' },
    html('h4', {}, reason), note(place), html('pre', {}, before, cell && html('mark', {}, cell), after));
  return (dataset.rejected > 0 || dataset.samples.length > 0) && section('Sample rejects',
    dataset.samples.map(card),
    dataset.samples.length > 0 && dataset.checks.some((check) => check.kind === 'rule') && dataset.rejected < dataset.samples.length
      && note('A row is listed under each rule that it broke, and also if the rule only warns.'),
    note(`${showsValues ? '' : 'This report holds no cell values. '}For all of them: smv rejects ${dataset.name}`));
}

function plan(dataset) {
  return section('Plan', dataset.plan ? html('pre', { class: 'plan', tabindex: 0 }, dataset.plan.join('\n')) : note(`It has no plan to show. ${dataset.unplanned}`));
}

function histogram(figure) {
  const bars = figure.bars.map(([key, count]) => [key === null ? html('em', {}, 'null') : key, count]);
  const highest = Math.max(...bars.map(([, count]) => count));
  return bars.length > 0 && html('figure', {}, html('figcaption', {}, figure.label),
    html('table', { class: 'chart' }, bars.map(([key, count]) => html('tr', {},
      html('td', {}, key), html('td', {}, bar(count, highest)), html('td', { class: 'number' }, number(count))))),
    figure.others > 0 && html('figcaption', {}, `and ${counted(figure.others, 'row')} with other values`));
}

function statistic(figure) {
  const isRounded = ['avg', 'std'].includes(figure.task) && Number.isFinite(Number(figure.value));
  const text = isRounded ? String(Number(Number(figure.value).toPrecision(6))) : figure.value.replaceAll('"', '');
  return [html('nobr', {}, html('span', { class: 'muted' }, `${figure.label} `), text), ' \u2002'];
}

function profile(dataset) {
  if (!dataset.profile) {
    return section('Profile', note(`${dataset.unprofiled ?? 'It has no current stored rows.'} To profile it: smv edd ${dataset.name}`));
  }
  const byColumn = new Map();
  dataset.profile.figures.forEach((figure) => byColumn.set(figure.column, [...(byColumn.get(figure.column) ?? []), figure]));
  return section('Profile',
    dataset.kind === 'input' && note('Of its records as they are now, before its rules and fixes.'),
    dataset.profile.isCut && note(`Of the first ${counted(dataset.profile.rows, 'row')}. For all: ${dataset.stored ? `smv run -m ${dataset.name} --edd` : `smv edd ${dataset.name}`}`),
    byColumn.size >= 100 && byColumn.size < columnsOf(dataset).length && note(`Of the first ${byColumn.size} columns.`),
    [...byColumn].map(([name, figures]) => html('div', { class: 'card' }, html('h4', {}, name),
      html('p', {}, figures.filter((figure) => !figure.bars).map(statistic)),
      figures.filter((figure) => figure.bars).map(histogram))));
}
