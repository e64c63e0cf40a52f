// A dataset's runs: plots of all that the history keeps, and a table of the last few.
const RUNS_LISTED = 5;

// The axis starts at zero, so that a small change looks small. A crashed run has no counts, and so no point.
function plot(title, allRuns, key, spell) {
  const [width, height, margin] = [150, 56, 5];
  const highest = Math.max(0, ...allRuns.map((run) => run[key] ?? 0));
  const points = allRuns.map((run, i) => ({
    run,
    x: margin + ((width - 2 * margin) * i) / (allRuns.length - 1),
    y: height - margin - (highest > 0 ? ((height - 2 * margin) * run[key]) / highest : 0),
  })).filter(({ run }) => run[key] !== undefined);
  return html('figure', { class: 'plot' }, html('figcaption', {}, highest > 0 ? `${title}, up to ${spell(highest)}` : `${title}, none`),
    svg('svg', { viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': `${title} over ${counted(allRuns.length, 'run')}` },
      svg('line', { x1: 0, x2: width, y1: height - margin, y2: height - margin }),
      svg('polyline', { points: points.map(({ x, y }) => `${x},${y}`).join(' ') }),
      points.map(({ run, x, y }) => svg('circle', { cx: x, cy: y, r: run.passed && allRuns.length > 20 ? 1.5 : 3, class: run.passed ? '' : 'failed' },
        svg('title', {}, `${moment(run.started)}: ${spell(run[key])}`)))));
}

function runs(dataset) {
  const seconds = (value) => value.toFixed(1);
  return dataset.runs.length > 0 && section('Runs',
    dataset.runs.length > 1 && html('div', { class: 'plots' },
      plot('Rows', dataset.runs, 'rows', number), plot('Rejects', dataset.runs, 'rejected', number), plot('Seconds', dataset.runs, 'seconds', seconds)),
    table(['Started', '#Rows', '#Rejected', '#Seconds'], dataset.runs.slice(-RUNS_LISTED).map((run) => [
      [moment(run.started), !run.passed && [' ', badge('failed')]], number(run.rows), number(run.rejected), seconds(run.seconds),
    ])), !dataset.stored && note('The seconds are those of the job that read it.'));
}
