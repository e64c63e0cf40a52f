// The graph: laid out by dagre, with a box for each stage.
class Lineage {
  static READABLE = 0.8;
  static LEGIBLE = 0.6;

  constructor(canvas, onSelect) {
    this.canvas = canvas;
    this.onSelect = onSelect;
    this.view = { x: 0, y: 0, scale: 1 };
    this.followPointer();
  }

  static reach(dataset, direction) {
    const found = new Set(dataset[direction]);
    found.forEach((other) => other[direction].forEach((next) => found.add(next)));
    return found;
  }

  static mark(element, classes) {
    Object.entries(classes).forEach(([name, isOn]) => element.classList.toggle(name, Boolean(isOn)));
  }

  static noteOf(dataset) {
    const rejects = dataset.rejected > 0 ? `, ${number(dataset.rejected)} rejected` : '';
    return dataset.state === 'current' && dataset.rows !== undefined
      ? counted(dataset.rows, 'row') + rejects
      : STATES[dataset.state];
  }

  static layOut(datasets) {
    const pen = document.createElement('canvas').getContext('2d');
    const widthOf = (text, font) => Object.assign(pen, { font: `${font} system-ui, sans-serif` }).measureText(text).width;
    const graph = new dagre.graphlib.Graph({ compound: true }).setGraph({ rankdir: 'LR', nodesep: 12, edgesep: 4, ranksep: 44 });
    const stages = [...new Set(datasets.map((dataset) => dataset.stage))];
    stages.forEach((stage, i) => graph.setNode(`stage${i}`, { stage }));
    // Its keys are numbers, since a dataset may have the name of a property of every object.
    const keys = new Map(datasets.map((dataset, i) => [dataset, `node${i}`]));
    keys.forEach((key, dataset) => {
      const width = 24 + Math.max(widthOf(dataset.name, '600 14px'), widthOf(Lineage.noteOf(dataset), '11px'));
      graph.setNode(key, { dataset, width, height: 42 });
      graph.setParent(key, `stage${stages.indexOf(dataset.stage)}`);
      dataset.upstream.filter((from) => keys.has(from)).forEach((from) => graph.setEdge(keys.get(from), key, { from, to: dataset }));
    });
    dagre.layout(graph);
    return graph;
  }

  draw(datasets) {
    const graph = Lineage.layOut(datasets);
    const boxes = graph.nodes().map((key) => graph.node(key));
    this.nodes = boxes.filter((box) => box.dataset).map((box) => ({ ...box, element: this.drawNode(box) }));
    const halfRanks = new Map();
    this.nodes.forEach(({ x, width }) => halfRanks.set(x, Math.max(halfRanks.get(x) ?? 0, width / 2)));
    this.edges = graph.edges().map((key) => graph.edge(key)).map((edge) => ({ ...edge, element: this.drawEdge(edge, halfRanks) }));
    const stages = boxes.filter((box) => !box.dataset);
    this.layer = svg('g', {},
      stages.map(({ x, y, width, height }) => svg('rect', { class: 'stage', x: x - width / 2, y: y - height / 2, width, height, rx: 10 })),
      this.edges.map((edge) => edge.element),
      this.nodes.map((node) => node.element),
      stages.map(({ stage, x, y, width, height }) => svg('text', { class: 'stage', x: x - width / 2 + 4, y: y - height / 2 - 4 }, stage)));
    this.canvas.replaceChildren(
      svg('marker', { id: 'arrow', viewBox: '0 0 8 8', refX: 8, refY: 4, markerWidth: 8, markerHeight: 8, markerUnits: 'userSpaceOnUse', orient: 'auto' },
        svg('path', { d: 'M0 0L8 4L0 8z' })),
      this.layer);
    this.nodes[0]?.element.setAttribute('tabindex', 0);
    this.fit();
    // A large graph opens at its first dataset, since no name could be read in the whole of it.
    if (this.view.scale < Lineage.LEGIBLE && this.nodes.length > 0) {
      const [first] = [...this.nodes].sort((a, b) => a.x - b.x || a.y - b.y);
      const scale = Lineage.LEGIBLE;
      this.move(20 - this.layer.getBBox().x * scale, this.canvas.clientHeight / 4 - first.y * scale, scale);
    }
  }

  drawNode({ dataset, x, y, width, height }) {
    const element = svg('g', {
      class: `node ${dataset.state}`, transform: `translate(${x - width / 2} ${y - height / 2})`,
      tabindex: -1, role: 'button', 'aria-label': `${dataset.name}, ${dataset.kind}, ${STATES[dataset.state]}`,
    },
    svg('title', {}, [dataset.fqn, ...dataset.reasons].join('\n')),
    svg('rect', { width, height, rx: dataset.kind === 'input' ? 16 : 4 }),
    svg('text', { x: 12, y: 18 }, dataset.name),
    svg('text', { x: 12, y: 33, class: 'note' }, Lineage.noteOf(dataset)));
    element.addEventListener('click', () => !this.wasDragged && this.onSelect(dataset));
    element.addEventListener('keydown', (event) => this.press(event, dataset));
    return element;
  }

  // An edge crosses each rank level, in dagre's lane, and bends only between ranks, so that it passes behind no box.
  drawEdge({ from, to, points }, halfRanks) {
    const [source, target] = [this.nodeOf(from), this.nodeOf(to)];
    const left = ({ x, y }) => ({ x: x - halfRanks.get(x), y });
    const right = ({ x, y }) => ({ x: x + halfRanks.get(x), y });
    const lanes = points.slice(1, -1).filter((point) => halfRanks.has(point.x));
    const route = [{ x: source.x + source.width / 2, y: source.y }, right(source), ...lanes.flatMap((lane) => [left(lane), right(lane)]),
      left(target), { x: target.x - target.width / 2, y: target.y }]
      .filter((point, i, all) => i === 0 || point.x !== all[i - 1].x);
    const curves = route.slice(1).map((end, i) => {
      const middle = (route[i].x + end.x) / 2;
      return `C${middle} ${route[i].y} ${middle} ${end.y} ${end.x} ${end.y}`;
    });
    return svg('path', { class: 'edge', 'marker-end': 'url(#arrow)', d: `M${route[0].x} ${route[0].y}${curves.join('')}` });
  }

  nodeOf(dataset) {
    return this.nodes.find((node) => node.dataset === dataset);
  }

  // Marks a dataset's lineage, or else the matches of a search.
  highlight(selected, matches) {
    const [above, below] = ['upstream', 'downstream'].map((way) => (selected ? Lineage.reach(selected, way) : new Set()));
    for (const { dataset, element } of this.nodes) {
      const isRelated = dataset === selected || above.has(dataset) || below.has(dataset);
      element.querySelector('.note').textContent = Lineage.noteOf(dataset);
      Lineage.mark(element, {
        selected: dataset === selected, upstream: above.has(dataset), downstream: below.has(dataset),
        dim: selected ? !isRelated : matches && !matches.includes(dataset),
      });
    }
    for (const { from, to, element } of this.edges) {
      const upstream = to === selected || above.has(to);
      const downstream = from === selected || below.has(from);
      Lineage.mark(element, { upstream, downstream, dim: (selected || matches) && !upstream && !downstream });
    }
  }

  // Marks the datasets and the edges that a column's values pass, and names its columns in each box.
  highlightColumn(selected) {
    const [above, below] = ['upstream', 'downstream'].map((way) => [...Lineage.reach(selected, way)]);
    const within = (columns, dataset) => columns.filter((column) => column.dataset === dataset);
    const passes = (columns, from, to) => within(columns, to).some((column) => column.upstream.some((other) => other.dataset === from && columns.includes(other)));
    for (const { dataset, element, width } of this.nodes) {
      const names = within([selected, ...above, ...below], dataset).map((column) => column.name);
      Lineage.mark(element, {
        selected: dataset === selected.dataset, upstream: within(above, dataset).length, downstream: within(below, dataset).length, dim: !names.length,
      });
      const text = names.length > 0 ? names.join(', ') : Lineage.noteOf(dataset);
      const room = names.length > 0 ? Math.floor((width - 18) / 6.5) : text.length;
      element.querySelector('.note').textContent = text.length > room ? `${text.slice(0, room - 1)}…` : text;
    }
    for (const { from, to, element } of this.edges) {
      const [upstream, downstream] = [above, below].map((columns) => passes([selected, ...columns], from, to));
      Lineage.mark(element, { upstream, downstream, dim: !upstream && !downstream });
    }
  }

  press(event, dataset) {
    const here = this.nodeOf(dataset);
    const drawn = (datasets) => datasets.map((other) => this.nodeOf(other)).filter(Boolean);
    const choices = {
      ArrowLeft: drawn(dataset.upstream),
      ArrowRight: drawn(dataset.downstream),
      ArrowUp: this.nodes.filter((node) => node.y < here.y),
      ArrowDown: this.nodes.filter((node) => node.y > here.y),
    }[event.key];
    if (choices) {
      const distance = (node) => 3 * Math.abs(node.x - here.x) + Math.abs(node.y - here.y);
      const [next = here] = choices.sort((a, b) => distance(a) - distance(b));
      this.reveal(next.dataset);
      next.element.focus({ preventScroll: true });
    } else if (event.key === 'Enter' || event.key === ' ') {
      this.onSelect(dataset);
    } else {
      return;
    }
    event.preventDefault();
  }

  // Makes the dataset the graph's tab stop, and brings it into view at a size that can be read.
  reveal(dataset) {
    const node = this.nodeOf(dataset);
    this.nodes.forEach((other) => other.element.setAttribute('tabindex', other === node ? 0 : -1));
    const [box, frame] = [node.element, this.canvas].map((element) => element.getBoundingClientRect());
    const isInside = box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom;
    if (!isInside || this.view.scale < Lineage.LEGIBLE) {
      this.centre(node.x, node.y, Math.max(this.view.scale, Lineage.READABLE));
    }
  }

  fit() {
    const { x, y, width, height } = this.layer.getBBox();
    const scale = Math.min(1.2, this.canvas.clientWidth / (width + 40), this.canvas.clientHeight / (height + 40));
    this.centre(x + width / 2, y + height / 2, scale);
  }

  centre(x, y, scale) {
    this.move(this.canvas.clientWidth / 2 - x * scale, this.canvas.clientHeight / 2 - y * scale, scale);
  }

  zoom(factor, x = this.canvas.clientWidth / 2, y = this.canvas.clientHeight / 2) {
    const scale = Math.min(3, Math.max(0.02, this.view.scale * factor));
    const change = scale / this.view.scale;
    this.move(x - (x - this.view.x) * change, y - (y - this.view.y) * change, scale);
  }

  move(x, y, scale) {
    this.view = { x, y, scale };
    this.layer.setAttribute('transform', `translate(${x} ${y}) scale(${scale})`);
    this.layer.style.setProperty('--zoom', Math.min(1, scale));
  }

  followPointer() {
    let start;
    this.canvas.addEventListener('pointerdown', (event) => {
      start = { ...this.view, clientX: event.clientX, clientY: event.clientY };
      this.wasDragged = false;
    });
    window.addEventListener('pointerup', () => { start = undefined; });
    window.addEventListener('pointermove', (event) => {
      if (start) {
        const [dx, dy] = [event.clientX - start.clientX, event.clientY - start.clientY];
        this.wasDragged ||= Math.hypot(dx, dy) > 4;
        this.move(start.x + dx, start.y + dy, start.scale);
      }
    });
    this.canvas.addEventListener('wheel', (event) => {
      const frame = this.canvas.getBoundingClientRect();
      event.preventDefault();
      this.zoom(Math.exp(-event.deltaY / 500), event.clientX - frame.left, event.clientY - frame.top);
    }, { passive: false });
  }
}
