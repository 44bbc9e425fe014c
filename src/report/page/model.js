// The design, and what all parts of the page use to word it.
/* global Traffic */
/* exported design, loadDesign, byId, element, svgElement, number, counted, nodeName, linkName, demandName, sumOf, kmOf, lengthOf,
   pathName, routeOf, unitsOf, responseOf, serviceId, endsName, unitCount */

const byId = (id) => document.getElementById(id);
const design = {};

async function unpacked(id) {
  const text = atob(byId(id).textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'))).arrayBuffer();
}

/** Fills in `design`. */
async function loadDesign() {
  const [data, numbers] = await Promise.all([unpacked('data'), unpacked('numbers')]);
  Object.assign(design, JSON.parse(new TextDecoder().decode(data)));
  design.demands = new Traffic(new Uint8Array(numbers), design.links.length);
  design.groups = [...design.failures.filter((failure) => failure.group !== ''), ...design.otherGroups];
}

/** Children that are strings become text, never markup. */
function fill(made, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') made.addEventListener(name, value);
    else made.setAttribute(name, value);
  }
  for (const child of children.flat()) made.append(child);
  return made;
}

const element = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svgElement = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS(byId('map').namespaceURI, tag), attributes, children);

const numberFormat = new Intl.NumberFormat('en', { maximumFractionDigits: 2 });
const number = (value) => (value === null ? '' : numberFormat.format(value));
const counted = (count, noun, nouns = `${noun}s`) => `${number(count)} ${count === 1 ? noun : nouns}`;
const unitCount = (count) => counted(count, design.isFlexible ? 'slot' : 'unit');
const sumOf = (items, figure) => items.reduce((sum, item) => sum + figure(item), 0);

const nodeName = (node) => design.nodes[node].name;
const pathName = (nodes) => nodes.map(nodeName).join(' → ');
const linkName = (link) => `${design.links[link].name}: ${design.links[link].ends.map(nodeName).join(' – ')}`;
const serviceId = (demand) => (design.services.length > 0 ? design.services[demand].id : '');
const endsName = (demand) => design.demands.endsOf(demand).map(nodeName).join(' – ');
const demandName = (demand) => (serviceId(demand) ? `${serviceId(demand)} (${endsName(demand)})` : endsName(demand));

function kmOf(links) {
  if (links.some((link) => design.links[link].km === null)) return null;
  return Math.round(sumOf(links, (link) => design.links[link].km));
}

function lengthOf(links) {
  const km = kmOf(links);
  return counted(links.length, 'hop') + (km === null ? '' : `, ${number(km)} km`);
}

function routeOf(demand) {
  const nodes = [design.demands.sources[demand]];
  for (const link of design.demands.linksOf(demand)) nodes.push(design.links[link].ends.find((end) => end !== nodes[nodes.length - 1]));
  return nodes;
}

const unitsOf = (rides) => sumOf(rides, (ride) => ride.units);

function restorationOf({ cycle, start, hops, rides }) {
  const stretch = (circle, count) => Array.from({ length: count }, (_, i) => circle[(start + i) % circle.length]);
  const nodes = stretch(design.cycles[cycle].nodes, hops + 1);
  return { cycle, nodes, links: stretch(design.cycles[cycle].links, hops), ends: [nodes[0], nodes[hops]], rides };
}

/** What happens when a node, a link or one of the design's `failures` fails; if a demand is given, only to that. */
function responseOf(failure, demand = null) {
  const { arcs, lost } = design.demands.responseAt(failure.response, demand);
  return { arcs: arcs.map(restorationOf), lost };
}
