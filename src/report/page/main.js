/* global design, byId, nodeName, sumOf, kmOf, pathName, routeOf, ridesIn, unitsOf, failureName, Explorer, Tables, drawPlot */

const explorer = new Explorer();
const { cycles, links, demands, failures, prices, services } = design;
const ofService = (key) => (i) => (services.length === 0 || services[i][key] === '' ? null : services[i][key]);
const anyKept = cycles.some((cycle) => cycle.kept > 0);

new Tables([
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
    ['Capacity', (i) => links[i].capacity],
    ['% of spare cost', (i) => prices && 100 * prices.links[i]],
  ] },
  { title: 'Demands', kind: 'demand', count: demands.length, columns: [
    ['Demand', (i) => i + 1],
    ['Service', ofService('id'), true],
    ['From', (i) => nodeName(demands[i][0]), true],
    ['To', (i) => nodeName(demands[i][1]), true],
    ['Units', (i) => demands[i][2]],
    ['Gbit/s', ofService('gbps')],
    ['Class', ofService('class'), true],
    ['Worst ms', ofService('worst')],
    ['Limit ms', ofService('limit')],
    ['Failures lost', ofService('lost')],
    ['Hops', (i) => demands[i][3].length],
    ['km', (i) => kmOf(demands[i][3])],
    ['Marginal working', (i) => prices && prices.demands[i][0]],
    ['Marginal protection', (i) => prices && prices.demands[i][1]],
    ['Route', (i) => pathName(routeOf(i)), true],
  ] },
  ...(failures.length === 0 ? [] : [{ title: 'Failures', kind: 'multiple', count: failures.length, columns: [
    ['Failure', failureName, true],
    ['Links', (i) => failures[i].links.length],
    ['% of spare cost', (i) => 100 * failures[i].share],
    ['Units lost', (i) => unitsOf(ridesIn(failures[i].lost))],
  ] }]),
], show);

function show(kind, place) {
  explorer.choose(kind, place);
  byId('explorer').scrollIntoView({ block: 'nearest' });
}

for (const kind of ['demand', 'cycle']) {
  for (const box of document.querySelectorAll(`#spectrum [data-${kind}]`)) box.addEventListener('click', () => show(kind, Number(box.dataset[kind])));
}

drawPlot(design.history);
