/* global design, loadDesign, byId, nodeName, sumOf, kmOf, pathName, routeOf, failureName, Explorer, Tables, drawPlot */

/** Tests whether a demand passes a node with this text in its name, without spelling out every route. */
function routesThrough(text) {
  if (text.includes('→')) return null;
  const isWanted = (node) => nodeName(node).toLowerCase().includes(text.trim());
  const passes = new Uint8Array(design.demands.count);
  for (const demand of design.demands.usersOf([...design.links.keys()].filter((link) => design.links[link].ends.some(isWanted)))) passes[demand] = 1;
  return (demand) => passes[demand] === 1;
}

function tablesOf({ cycles, links, demands, failures, prices, services }) {
  const ofService = (key) => (i) => (services.length === 0 || services[i][key] === '' ? null : services[i][key]);
  const anyKept = cycles.some((cycle) => cycle.kept > 0);
  return [
    { title: 'Cycles', kind: 'cycle', count: cycles.length, columns: [
      ['Cycle', (i) => i + 1],
      ['Copies', (i) => cycles[i].copies],
      ['New', (i) => (anyKept ? cycles[i].copies - cycles[i].kept : null)],
      ['Links', (i) => cycles[i].links.length],
      ['Straddling', (i) => cycles[i].straddling.length],
      ['km', (i) => kmOf(cycles[i].links)],
      ['Cost', (i) => cycles[i].copies * sumOf(cycles[i].links, (link) => links[link].cost)],
      ['Nodes', (i) => pathName(cycles[i].nodes), true],
    ] },
    { title: 'Links', kind: 'link', count: links.length, columns: [
      ['Link', (i) => links[i].name, true],
      ['From', (i) => nodeName(links[i].ends[0]), true],
      ['To', (i) => nodeName(links[i].ends[1]), true],
      ['km', (i) => links[i].km],
      ['Unit cost', (i) => links[i].cost],
      ['Working', (i) => links[i].working],
      ['Spare', (i) => links[i].spare],
      ['Envelope', (i) => links[i].envelope],
      ['Headroom', (i) => links[i].headroom],
      ['Capacity', (i) => links[i].capacity],
      ['% of spare cost', (i) => prices && 100 * prices.links[i]],
    ] },
    { title: 'Demands', kind: 'demand', count: demands.count, columns: [
      ['Demand', (i) => i + 1],
      ['Service', ofService('id'), true],
      ['From', (i) => nodeName(demands.sources[i]), true],
      ['To', (i) => nodeName(demands.targets[i]), true],
      ['Units', (i) => demands.units[i]],
      ['Gbit/s', ofService('gbps')],
      ['Class', ofService('class'), true],
      ['Worst ms', ofService('worst')],
      ['Limit ms', ofService('limit')],
      ['Failures lost', ofService('lost')],
      ['Hops', (i) => demands.linksOf(i).length],
      ['km', (i) => kmOf(demands.linksOf(i))],
      ['Marginal working', (i) => prices && prices.working[i]],
      ['Marginal protection', (i) => prices && prices.protection[i]],
      ['Route', (i) => pathName(routeOf(i)), true, routesThrough],
    ] },
    ...(failures.length === 0 ? [] : [{ title: 'Failures', kind: 'multiple', count: failures.length, columns: [
      ['Failure', failureName, true],
      ['Links', (i) => failures[i].links.length],
      ['% of spare cost', (i) => 100 * failures[i].share],
      ['Units lost', (i) => failures[i].unitsLost],
    ] }]),
  ];
}

function start() {
  const explorer = new Explorer();
  const show = (kind, place) => {
    explorer.choose(kind, place);
    byId('explorer').scrollIntoView({ block: 'nearest' });
  };
  new Tables(tablesOf(design), show);
  for (const kind of ['demand', 'cycle']) {
    for (const box of document.querySelectorAll(`#spectrum [data-${kind}]`)) box.addEventListener('click', () => show(kind, Number(box.dataset[kind])));
  }
  drawPlot(design.history);
  document.querySelector('main').removeAttribute('aria-busy');
}

loadDesign().then(start, (error) => {
  byId('panel').textContent = `This page cannot unpack its data. Either the file is damaged, or the browser is from before 2023. (${error})`;
});
