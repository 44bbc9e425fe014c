// What is chosen, and the panel that tells of it.
/* global design, byId, element, svgElement, number, counted, nodeName, linkName, demandName, sumOf, lengthOf, pathName,
   routeOf, ridesIn, NetworkMap */
/* exported Explorer, failureName, unitsOf */

const unitsOf = (rides) => sumOf(rides, (ride) => ride.units);
const trafficOf = (rides) =>
  `${counted(unitsOf(rides), 'unit')} of ${counted(new Set(rides.map((ride) => ride.demand)).size, 'demand')}`;
const cycleName = (cycle) =>
  `Cycle ${cycle + 1}: ${counted(design.cycles[cycle].links.length, 'link')}, ` +
  counted(design.cycles[cycle].copies, 'copy', 'copies');

function restorationOf({ cycle, start, hops, rides }) {
  const stretch = (circle, count) => Array.from({ length: count }, (_, i) => circle[(start + i) % circle.length]);
  const nodes = stretch(design.cycles[cycle].nodes, hops + 1);
  const links = stretch(design.cycles[cycle].links, hops);
  return { cycle, nodes, links, ends: [nodes[0], nodes[hops]], rides: ridesIn(rides), units: unitsOf(ridesIn(rides)) };
}

/** The links that carry restored traffic, in four classes by how much. */
function restorationLines(arcs) {
  const loads = new Map();
  for (const arc of arcs) arc.links.forEach((link) => loads.set(link, (loads.get(link) || 0) + arc.units));
  const most = Math.max(...loads.values());
  return [1, 2, 3, 4].map((share) =>
    [`restoration share-${share}`, [...loads.keys()].filter((link) => Math.ceil(4 * loads.get(link) / most) === share)]);
}

/** Its list is made only when it is opened, since a failure may cut thousands of demands. */
function folded(summary, lines, attributes = {}) {
  const details = element('details', attributes, element('summary', {}, summary));
  const open = () => details.append(element('ul', {}, lines().map((line) => element('li', {}, line))));
  details.addEventListener('toggle', open, { once: true });
  return details;
}

const groups = design.failures.filter((failure) => failure.group !== '');
const pairs = new Map([...design.failures.entries()].slice(groups.length).map(([place, { links }]) => [String(links), place]));
const pairOf = (a, b) => pairs.get(String([Math.min(a, b), Math.max(a, b)]));
const failureName = (place) =>
  design.failures[place].group || design.failures[place].links.map((link) => design.links[link].name).join(' + ');

class Explorer {
  constructor() {
    this.map = new NetworkMap((kind, place, adding) => (adding && kind === 'link' ? this.addLink(place) : this.choose(kind, place)));
    const offer = (kind, texts, take = (place) => this.choose(place === null ? '' : kind, place)) => {
      const select = byId(`choose-${kind}`);
      select.append(element('option', { value: '' }, 'none'));
      texts.forEach((text, value) => select.append(element('option', { value }, text)));
      select.addEventListener('change', () => take(select.value === '' ? null : Number(select.value)));
    };
    const linkNames = design.links.map((_, i) => linkName(i));
    offer('node', design.nodes.map((_, i) => nodeName(i)));
    offer('link', linkNames);
    offer('cycle', design.cycles.map((_, i) => cycleName(i)));
    offer('second', linkNames, (place) => this.addLink(place));
    offer('group', groups.map((failure) => failure.group), (place) => this.choose(place === null ? '' : 'multiple', place));
    byId('second-chooser').hidden = pairs.size === 0;
    byId('group-chooser').hidden = groups.length === 0;
    document.addEventListener('keydown', (event) => event.key === 'Escape' && this.choose(''));
    this.choose('');
  }

  /** Fails a link beside the one that is chosen, if the design plans for pairs. `null` takes it back. */
  addLink(second) {
    const first = byId('choose-link').value === '' ? null : Number(byId('choose-link').value);
    const pair = first === null || second === null ? undefined : pairOf(first, second);
    if (pair === undefined) return this.choose(first === null && second === null ? '' : 'link', second === null ? first : second);
    this.choose('multiple', pair);
    byId('choose-link').value = first;
    byId('choose-second').value = second;
  }

  choose(kind, place) {
    const chosen = { [kind]: place };
    if (kind === 'multiple' && place < groups.length) chosen.group = place;
    else if (kind === 'multiple') [chosen.link, chosen.second] = design.failures[place].links;
    for (const each of ['node', 'link', 'second', 'group', 'cycle']) byId(`choose-${each}`).value = each in chosen ? chosen[each] : '';
    const show = { node: this.node, link: this.link, multiple: this.multiple, cycle: this.cycle, demand: this.demand, prices: this.prices }[kind] || this.nothing;
    const { parts, keys = [], drawing } = show.call(this, place);
    byId('panel').replaceChildren(...parts.flat());
    byId('panel').scrollTop = 0;
    byId('key').replaceChildren(...keys.map(([style, text]) => {
      const sign = style === 'switch-key' ? svgElement('circle', { class: style, cx: 14, cy: 8, r: 6 })
        : svgElement('path', { class: style, d: 'M0 8h28' });
      return element('span', {}, svgElement('svg', {}, sign), text);
    }));
    this.map.draw(drawing);
  }

  nothing() {
    const busiest = [...design.cycles.keys()].sort((a, b) => design.cycles[b].copies - design.cycles[a].copies);
    const buttons = busiest.slice(0, 8).map((cycle) =>
      element('button', { class: 'choice', click: () => this.choose('cycle', cycle) }, cycleName(cycle)));
    return { parts: [
      element('h2', {}, 'No failure'),
      element('p', {}, 'Click a node or a link to fail it. Drag to pan, scroll to zoom, and press Escape to start again.'),
      pairs.size === 0 ? [] : element('p', {}, 'Shift-click a second link to fail both.'),
      design.prices === null ? [] : element('button', { id: 'show-prices', click: () => this.choose('prices') }, 'Show what the spare cost is for'),
      buttons.length > 0 ? [element('h3', {}, 'The most copied cycles'), ...buttons] : [],
    ] };
  }

  prices() {
    const { links, nodes } = design.prices;
    const most = Math.max(...links, ...nodes, Number.MIN_VALUE);
    const dearest = (title, shares, kind, name) => {
      const buttons = [...shares.keys()].filter((i) => shares[i] > 0).sort((a, b) => shares[b] - shares[a]).slice(0, 6)
        .map((i) => element('button', { class: 'choice', click: () => this.choose(kind, i) }, `${name(i)}: ${number(100 * shares[i])}%`));
      return buttons.length > 0 ? [element('h3', {}, title), ...buttons] : [];
    };
    return {
      parts: [
        element('h2', {}, 'Shares of the spare cost'),
        element('p', {}, "These are the linear program's marginal figures: what its prices lay on each failure."),
        dearest('The dearest links', links, 'link', linkName),
        dearest('The dearest nodes', nodes, 'node', nodeName),
        dearest('The dearest groups and pairs', design.failures.map(({ share }) => share), 'multiple', failureName),
      ],
      keys: [['price share-3', 'larger for a greater share']],
      drawing: {
        lines: [1, 2, 3, 4].map((share) => [`price share-${share}`, [...links.keys()].filter((i) => Math.ceil(4 * links[i] / most) === share)]),
        halos: nodes.map((share) => Math.sqrt(share / most)),
      },
    };
  }

  cycle(place) {
    const { nodes, links, straddling, copies } = design.cycles[place];
    return {
      parts: [
        element('h2', {}, `Cycle ${place + 1}`),
        element('p', {}, `${counted(copies, 'copy', 'copies')} of ${lengthOf(links)}. Each restores one unit of a link ` +
          'on the cycle, and two of a link that straddles it.'),
        element('h3', {}, 'Its way'),
        element('p', {}, pathName([...nodes, nodes[0]])),
        element('h3', {}, counted(straddling.length, 'straddling link')),
        element('ul', {}, straddling.map((link) => element('li', {}, linkName(link)))),
      ],
      keys: [['cycle', 'on the cycle'], ['straddling', 'straddling']],
      drawing: { lines: [['straddling', straddling], ['cycle', links]] },
    };
  }

  demand(place) {
    const [, , units, links] = design.demands[place];
    return {
      parts: [
        element('h2', {}, `Demand ${demandName(place)}`),
        element('p', {}, `${counted(units, 'unit')} on a working route of ${lengthOf(links)}.`),
        element('p', {}, pathName(routeOf(place))),
        design.prices === null ? [] : element('p', {}, `At the margin, one more unit costs ${design.prices.demands[place].map(number).join(' to carry and ')} to protect.`),
      ],
      keys: [['route', 'working route']],
      drawing: { lines: [['route', links]] },
    };
  }

  link(place) {
    return this.failure(`Link ${linkName(place)}`, design.links[place], [place], { failedLinks: [place] }, []);
  }

  multiple(place) {
    const failure = design.failures[place];
    const shown = this.failure(`${failure.group ? 'Group' : 'The pair'} ${failureName(place)}`, failure, failure.links, { failedLinks: failure.links }, []);
    shown.parts.splice(1, 0, element('p', { class: 'quiet' }, `${failure.links.map(linkName).join('; ')}.`));
    return shown;
  }

  node(place) {
    const cut = [...design.links.keys()].filter((link) => design.links[link].ends.includes(place));
    const ending = [];
    design.demands.forEach(([source, target, units], demand) => {
      if (source === place || target === place) ending.push({ demand, units });
    });
    return this.failure(`Node ${nodeName(place)}`, design.nodes[place], cut, { failedNode: place }, ending);
  }

  failure(name, response, cut, mark, ending) {
    const arcs = response.arcs.map(restorationOf);
    // A demand that is cut in two places rides twice, and is restored once.
    const restored = [...new Set(arcs.flatMap((arc) => arc.rides.map((ride) => ride.demand)))]
      .map((demand) => ({ demand, units: design.demands[demand][2] }));
    const lost = ridesIn(response.lost);
    const switching = [...new Set(arcs.flatMap((arc) => arc.ends))];
    const drawing = { ...mark, switching, lines: [...restorationLines(arcs), ['failed', cut]] };
    const losses = (rides, text, attributes) => (rides.length === 0 ? [] : folded(
      element('span', attributes, `${trafficOf(rides)} ${text}`),
      () => rides.map((ride) => `${demandName(ride.demand)}: ${counted(ride.units, 'unit')}`)));
    return {
      parts: [
        element('h2', {}, `${name} fails`),
        element('p', {}, arcs.length === 0 ? 'No traffic is switched.' : `Restored: ${trafficOf(restored)}.`),
        arcs.length === 0 ? [] : element('p', { id: 'switching' }, `Switching: ${switching.map(nodeName).join(', ')}.`),
        lost.length + ending.length === 0 ? [] : element('h3', {}, 'Lost'),
        losses(lost, 'not protected', { class: 'loss' }),
        losses(ending, 'ending at this node', {}),
        arcs.length === 0 ? [] : element('h3', {}, counted(arcs.length, 'restoration path')),
        arcs.map((arc) => this.restoration(arc, drawing)),
      ],
      keys: [['failed', 'down'], ['switch-key', 'switches'], ['restoration', 'restoration, wider for more units'], ['cycle', 'the path pointed at']],
      drawing,
    };
  }

  restoration(arc, drawing) {
    const point = () => this.map.draw({ ...drawing, switching: arc.ends, lines: [...drawing.lines, ['cycle', arc.links]] });
    const copies = ({ firstCopy, units }) =>
      (units === 1 ? `copy ${number(firstCopy + 1)}` : `copies ${number(firstCopy + 1)} to ${number(firstCopy + units)}`);
    return folded(
      [element('b', { class: 'units' }, counted(arc.units, 'unit')), ` on cycle ${arc.cycle + 1}: ${lengthOf(arc.links)}`,
        element('span', { class: 'path' }, pathName(arc.nodes))],
      () => arc.rides.map((ride) => `${demandName(ride.demand)}: ${counted(ride.units, 'unit')}, ${copies(ride)}`),
      { class: 'arc', pointerenter: point, focusin: point, pointerleave: () => this.map.draw(drawing) });
  }
}
