// Ties the graph, the panel and the controls together. The address's fragment holds the selection.
(() => {
  const byId = (id) => document.getElementById(id);
  const report = JSON.parse(byId('data').textContent);
  const datasets = new Map(report.datasets.map((dataset) => [dataset.fqn, Object.assign(dataset, { downstream: [] })]));
  for (const dataset of report.datasets) {
    dataset.upstream = dataset.requires.map((fqn) => datasets.get(fqn));
    dataset.upstream.forEach((other) => other.downstream.push(dataset));
  }
  linkColumns(datasets);
  const select = (dataset) => { location.hash = dataset ? addressOf(dataset) : ''; };
  const selection = () => report.datasets.find((dataset) => location.hash.split('/')[0] === addressOf(dataset));
  const lineage = new Lineage(byId('graph'), select);
  let drawnAround = null;
  // In a large graph, a dataset's neighbours lie too far apart to be read together.
  byId('focus').checked = datasets.size > 40;

  function matches() {
    const wanted = byId('search').value.trim().toLowerCase();
    const texts = (dataset) => [dataset.fqn, dataset.description ?? '', ...columnsOf(dataset).map((column) => column.name)];
    const isNamed = (dataset) => Number(dataset.name.toLowerCase() === wanted) + Number(dataset.name.toLowerCase().includes(wanted));
    return wanted === '' ? undefined : report.datasets
      .filter((dataset) => texts(dataset).some((text) => text.toLowerCase().includes(wanted)))
      .sort((a, b) => isNamed(b) - isNamed(a));
  }

  function render() {
    const selected = selection();
    const column = selected?.traced?.find((one) => location.hash === addressOf(selected, one));
    const found = matches();
    const around = byId('focus').checked ? selected : undefined;
    if (around !== drawnAround) {
      drawnAround = around;
      lineage.draw(around ? [...Lineage.reach(around, 'upstream'), around, ...Lineage.reach(around, 'downstream')] : report.datasets);
    }
    if (column) {
      lineage.highlightColumn(column);
    } else {
      lineage.highlight(selected, found);
    }
    if (selected) {
      lineage.reveal(selected);
    }
    const details = byId('details');
    const hadFocus = details.contains(document.activeElement);
    details.replaceChildren();
    fill(details, {}, selected
      ? (column ? columnPanel(column) : datasetPanel(selected, report.showsValues))
      : [listPanel(found ? `${counted(found.length, 'dataset')} found` : counted(datasets.size, 'dataset'), found ?? report.datasets),
        note(`Written ${moment(report.written)}.`)]);
    details.scrollTop = 0;
    if (hadFocus) {
      details.focus();
    }
  }

  document.title = `${report.name}: SMV report`;
  byId('title').textContent = report.name;
  fill(byId('legend'), {}, Object.keys(STATES).map((state) => {
    const count = report.datasets.filter((dataset) => dataset.state === state).length;
    return count > 0 && badge(state, `${count} ${STATES[state]}`);
  }));
  document.documentElement.classList.toggle('dark', matchMedia('(prefers-color-scheme: dark)').matches);
  byId('theme').addEventListener('click', () => document.documentElement.classList.toggle('dark'));
  byId('zoom-in').addEventListener('click', () => lineage.zoom(1.3));
  byId('zoom-out').addEventListener('click', () => lineage.zoom(1 / 1.3));
  byId('fit').addEventListener('click', () => lineage.fit());
  byId('focus').addEventListener('change', render);
  byId('search').addEventListener('input', () => (selection() ? select() : render()));
  byId('search').addEventListener('keydown', (event) => event.key === 'Enter' && select(matches()?.[0]));
  window.addEventListener('hashchange', render);
  window.addEventListener('keydown', (event) => {
    const action = {
      '/': () => byId('search').focus(),
      '+': () => lineage.zoom(1.3),
      '=': () => lineage.zoom(1.3),
      '-': () => lineage.zoom(1 / 1.3),
      0: () => lineage.fit(),
      Escape: () => select(),
    }[event.key];
    if (action && event.target !== byId('search') && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      action();
    }
  });
  render();
})();
