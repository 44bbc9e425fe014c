// Cost and bound against the search's effort.
/* global byId, svgElement, number */
/* exported drawPlot */

/** Round values from `low` to `high`. */
function ticksWithin(low, high) {
  const rough = (high - low) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
  return Array.from({ length: 7 }, (_, i) => (Math.ceil(low / step) + i) * step).filter((tick) => tick <= high);
}

function drawPlot(history) {
  const plot = byId('plot');
  if (history.length === 0) {
    plot.replaceWith('The design file has no record of its search.');
    return;
  }
  const [left, right, top, bottom] = [90, 1040, 14, 232];
  const [effort, cost, bound] = history[history.length - 1];
  // The first designs and bounds are far off, and would flatten the rest.
  const reach = Math.max(3 * (cost - bound), 0.16 * cost) || 1;
  const [low, high] = [Math.max(bound - reach, 0), cost + reach];
  const x = (value) => left + ((right - left - 30) * value) / (effort || 1);
  const y = (value) => bottom - ((bottom - top) * (Math.min(Math.max(value, low), high) - low)) / (high - low);
  const text = (across, down, anchor, words) => plot.append(svgElement('text', { x: across, y: down, 'text-anchor': anchor }, words));
  for (const tick of ticksWithin(low, high)) {
    plot.append(svgElement('path', { class: 'grid', d: `M${left} ${y(tick)}H${right}` }));
    text(left - 8, y(tick) + 4, 'end', number(tick));
  }
  for (const tick of ticksWithin(0, effort || 1)) text(x(tick), bottom + 20, 'middle', String(Number(tick.toPrecision(3))));
  text((left + right) / 2, bottom + 42, 'middle', 'Effort: counted steps, scaled to about seconds on two cores');
  for (const [style, column, label, shift] of [['cost', 1, 'best cost', -4], ['bound', 2, 'lower bound', 14]]) {
    const first = Math.max(history.findIndex((point) => point[column] >= low && point[column] <= high) - 1, 0);
    const steps = history.slice(first + 1).map((point) => `H${x(point[0])}V${y(point[column])}`).join('');
    const start = history[Math.min(first + 1, history.length - 1)];
    const inView = history[first][column] >= low && history[first][column] <= high;
    plot.append(svgElement('path', { class: style, d: `M${x(inView ? history[first][0] : start[0])} ${y(history[first][column])}${steps}H${right}` }));
    const last = history[history.length - 1][column];
    text(right + 8, y(last) + shift, 'start', `${label} ${number(last)}`);
  }
}
