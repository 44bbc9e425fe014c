// What is chosen, and the panel that tells of it.
/* global design, byId, element, svgElement, number, counted, unitCount, nodeName, linkName, demandName, lengthOf, pathName,
   routeOf, unitsOf, responseOf, outageOf, worseOrderOf, NetworkMap, serviceId, endsName, serviceNamed, serviceFacts, fatesOf */
/* exported Explorer, failureName */

const trafficOf = (rides) =>
  `${unitCount(unitsOf(rides))} of ${counted(new Set(rides.map((ride) => ride.demand)).size, 'demand')}`;
const cycleName = (cycle) =>
  `Cycle ${cycle + 1}: ${counted(design.cycles[cycle].links.length, 'link')}, ` +
  counted(design.cycles[cycle].copies, 'copy', 'copies');

/** The links that carry restored traffic, in four classes by how much. */
function restorationLines(arcs) {
  const loads = new Map();
  for (const arc of arcs) arc.links.forEach((link) => loads.set(link, (loads.get(link) || 0) + unitsOf(arc.rides)));
  const most = Math.max(...loads.values());
  return [1, 2, 3, 4].map((share) =>
    [`restoration share-${share}`, [...loads.keys()].filter((link) => Math.ceil(4 * loads.get(link) / most) === share)]);
}

/** Its list is made only when it is opened, and a part at a time, since a failure may cut thousands of demands. */
function folded(summary, items, lineOf, attributes = {}) {
  const linesAtOnce = 200;
  const list = element('ul');
  const more = element('button', { click: () => extend() });
  const extend = () => {
    list.append(...items.slice(list.childElementCount, list.childElementCount + linesAtOnce).map((item) => element('li', {}, lineOf(item))));
    more.textContent = `and ${number(items.length - list.childElementCount)} more`;
    more.hidden = list.childElementCount === items.length;
  };
  const details = element('details', attributes, element('summary', {}, summary));
  details.addEventListener('toggle', () => {
    extend();
    details.append(list, more);
  }, { once: true });
  return details;
}

const linksName = (links) => links.map((link) => design.links[link].name).join(' + ');
const failureName = (place) => design.failures[place].group || linksName(design.failures[place].links);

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
    offer('second', linkNames, (place) => this.failLinks([...this.down.slice(0, 1), ...(place === null ? [] : [place])]));
    offer('group', design.groups.map((failure) => failure.group));
    byId('group-chooser').hidden = design.groups.length === 0;
    const ids = design.services.map(({ id }) => id).filter((id) => id !== '');
    byId('service-chooser').hidden = ids.length === 0;
    for (const value of ids) byId('service-ids').append(element('option', { value }));
    for (const search of [byId('find-service'), byId('filter')]) {
      search.addEventListener('input', () => serviceNamed(search.value) >= 0 && this.choose('demand', serviceNamed(search.value)));
    }
    byId('find-service').addEventListener('input', ({ target }) => serviceNamed(target.value) < 0 && this.choose(target.value.trim() === '' ? '' : 'search', target.value));
    document.addEventListener('keydown', (event) => event.key === 'Escape' && this.choose(''));
    this.choose('');
  }

  /** Fails a link beside those that are down, or mends it if it is one of them. */
  addLink(link) {
    this.failLinks(this.down.includes(link) ? this.down.filter((other) => other !== link) : [...this.down, link]);
  }

  failLinks(links) {
    const down = [...new Set(links)];
    if (down.length > 1) this.choose('links', down);
    else this.choose(down.length === 1 ? 'link' : '', down[0]);
  }

  choose(kind, place) {
    if (kind === 'multiple') return design.failures[place].group ? this.choose('group', place) : this.failLinks(design.failures[place].links);
    this.down = kind === 'link' ? [place] : kind === 'links' ? place : kind === 'group' ? design.groups[place].links : [];
    const chosen = kind === 'links' && place.length === 2 ? { link: place[0], second: place[1] } : { [kind]: place };
    for (const each of ['node', 'link', 'second', 'group', 'cycle']) byId(`choose-${each}`).value = each in chosen ? chosen[each] : '';
    const show = { node: this.node, link: this.link, links: this.links, group: this.group, cycle: this.cycle, demand: this.demand, prices: this.prices, search: this.search }[kind] || this.nothing;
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
      element('p', {}, 'Shift-click more links to fail them too.'),
      design.prices === null ? [] : element('button', { id: 'show-prices', click: () => this.choose('prices') }, 'Show what the spare cost is for'),
      buttons.length > 0 ? [element('h3', {}, 'The most copied cycles'), ...buttons] : [],
    ] };
  }

  search(text) {
    const alike = [...design.services.keys()].filter((i) => serviceId(i).toLowerCase().includes(text.trim().toLowerCase()));
    return { parts: [
      element('h2', {}, `No service has the id ${text.trim()}`),
      alike.slice(0, 12).map((i) => element('button', { class: 'choice', click: () => this.choose('demand', i) }, demandName(i))),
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
    const units = design.demands.units[place];
    const links = design.demands.linksOf(place);
    const drawing = { lines: [['route', links]] };
    const fate = ({ name, lines, down, links: used }) => {
      const point = () => this.map.draw({ lines: [['route', links], ['cycle', used], ['failed', down]] });
      return element('div', { class: 'fate', tabindex: 0, pointerenter: point, focusin: point, pointerleave: () => this.map.draw(drawing) },
        element('b', {}, name), lines.map((line) => element('span', { class: used.length === 0 ? 'loss' : 'quiet' }, line)));
    };
    return {
      parts: [
        element('h2', {}, serviceId(place) ? `Service ${serviceId(place)}: ${endsName(place)}` : `Demand ${endsName(place)}`),
        serviceFacts(place),
        element('p', {}, `${unitCount(units)} on a working route of ${lengthOf(links)}.`),
        element('p', {}, pathName(routeOf(place))),
        design.prices === null ? [] : element('p', {}, `At the margin, one more unit costs ${number(design.prices.working[place])} to carry and ` +
          `${number(design.prices.protection[place])} to protect.`),
        element('h3', {}, 'Under each failure'),
        fatesOf(place).map(fate),
      ],
      keys: [['route', 'working route'], ['failed', 'the failure pointed at'], ['cycle', 'its restoration']],
      drawing,
    };
  }

  link(place) {
    return this.failure(`Link ${linkName(place)}`, responseOf(design.links[place]), [place], { failedLinks: [place] }, []);
  }

  links(down) {
    const sorted = [...down].sort((a, b) => a - b);
    if (down.length > 2) return this.several(`The set ${linksName(sorted)}`, sorted);
    return this.several(`The pair ${linksName(sorted)}`, worseOrderOf(sorted));
  }

  group(place) {
    return this.several(`Group ${design.groups[place].group}`, design.groups[place].links, design.groups[place].nodes);
  }

  several(name, inOrder, nodes = []) {
    const outage = outageOf(inOrder);
    const endsThere = ({ demand }) => design.demands.endsOf(demand).some((end) => nodes.includes(end));
    const lost = outage.lost.filter((loss) => !endsThere(loss));
    const shown = this.failure(name, { ...outage, lost }, inOrder, { failedLinks: inOrder }, outage.lost.filter(endsThere));
    const unplanned = outage.planned ? '' : ' The design has no plan for this. The links fail in this order, and each switches as if it were alone.';
    shown.parts.splice(1, 0, element('p', { class: 'quiet' }, `${inOrder.map(linkName).join('; ')}.${unplanned}`));
    return shown;
  }

  node(place) {
    const cut = [...design.links.keys()].filter((link) => design.links[link].ends.includes(place));
    const ending = [];
    const { count, sources, targets, units } = design.demands;
    for (let demand = 0; demand < count; demand++) {
      if (sources[demand] === place || targets[demand] === place) ending.push({ demand, units: units[demand] });
    }
    return this.failure(`Node ${nodeName(place)}`, responseOf(design.nodes[place]), cut, { failedNode: place }, ending);
  }

  failure(name, { arcs, lost }, cut, mark, ending) {
    // A demand that is cut in two places rides twice, and is restored once.
    const lostUnits = new Map(lost.map(({ demand, units }) => [demand, units]));
    const restored = [...new Set(arcs.flatMap((arc) => arc.rides.map((ride) => ride.demand)))]
      .map((demand) => ({ demand, units: design.demands.units[demand] - (lostUnits.get(demand) || 0) }));
    const switching = [...new Set(arcs.flatMap((arc) => arc.ends))];
    const drawing = { ...mark, switching, lines: [...restorationLines(arcs), ['failed', cut]] };
    const losses = (rides, text, attributes) => (rides.length === 0 ? [] : folded(
      element('span', attributes, `${trafficOf(rides)} ${text}`),
      rides, (ride) => `${demandName(ride.demand)}: ${unitCount(ride.units)}`));
    return {
      parts: [
        element('h2', {}, `${name} fails`),
        element('p', {}, arcs.length === 0 ? 'No traffic is switched.' : `Restored: ${trafficOf(restored)}.`),
        arcs.length === 0 ? [] : element('p', { id: 'switching' }, `Switching: ${switching.map(nodeName).join(', ')}.`),
        lost.length + ending.length === 0 ? [] : element('h3', {}, 'Lost'),
        losses(lost, 'not protected', { class: 'loss' }),
        losses(ending, 'ending at a failed node', {}),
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
      [element('b', { class: 'units' }, unitCount(unitsOf(arc.rides))), ` on cycle ${arc.cycle + 1}: ${lengthOf(arc.links)}`,
        element('span', { class: 'path' }, pathName(arc.nodes))],
      arc.rides, (ride) => `${demandName(ride.demand)}: ${unitCount(ride.units)}, ${copies(ride)}`,
      { class: 'arc', pointerenter: point, focusin: point, pointerleave: () => this.map.draw(drawing) });
  }
}
