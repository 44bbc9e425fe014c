// What a service ordered, and what each failure does to it.
/* global design, element, number, counted, unitCount, nodeName, linkName, lengthOf, pathName, sumOf, routeOf, responseOf, spanOf,
   failureName */
/* exported serviceNamed, serviceFacts, fatesOf */

/** The place of the first demand with this id, or -1. Letter case counts only where it tells two apart. */
function serviceNamed(text) {
  const exact = design.services.findIndex(({ id }) => id !== '' && id === text.trim());
  return exact >= 0 ? exact : design.services.findIndex(({ id }) => id !== '' && id.toLowerCase() === text.trim().toLowerCase());
}

const msOf = (links) => design.msAKm * sumOf(links, (link) => design.links[link].km);

function serviceFacts(demand) {
  if (design.services.length === 0) return [];
  const service = design.services[demand];
  const facts = [
    service.gbps === null ? '' : `${number(service.gbps)} Gbit/s`,
    service.class === '' ? '' : `class ${service.class}`,
    service.whole ? 'never split' : '',
    service.protected ? '' : 'asked for no protection',
  ].filter((fact) => fact !== '');
  const limit = service.limit === null ? 'it has no limit' : `its limit is ${number(service.limit)} ms`;
  return [
    facts.length === 0 ? [] : element('p', {}, `${facts.join(', ')}.`),
    service.lost === 0 ? [] : element('p', { id: 'exposed', class: 'loss' }, element('b', {}, `Not restored under ${counted(service.lost, 'failure')}.`)),
    service.worst === null ? [] : element('p', { id: 'latency' }, element('b', {}, `Worst latency ${number(service.worst)} ms`),
      `; ${limit}. Its working route takes ${number(msOf(design.demands.linksOf(demand)))} ms.`),
  ].flat();
}

/** For each failure that cuts the demand: its name, a line for what happens, and the links down and in use. */
function fatesOf(demand) {
  const route = design.demands.linksOf(demand);
  const service = design.services[demand] || { protected: true, slow: [], worst: null };
  const linksAt = (node) => [...design.links.keys()].filter((link) => design.links[link].ends.includes(node));
  const failures = [
    ...route.map((link) => [`Link ${linkName(link)}`, design.links[link], [link], link]),
    ...routeOf(demand).slice(1, -1).map((node) => [`Node ${nodeName(node)}`, design.nodes[node], linksAt(node), design.links.length + node]),
    ...design.failures.map((failure, i) => [failureName(i), failure, failure.links, design.links.length + design.nodes.length + i])
      .filter(([, , down]) => down.some((link) => route.includes(link))),
  ];
  return failures.map(([name, failure, down, place]) => {
    const { arcs } = responseOf(failure, demand);
    const lines = arcs.map((arc) => {
      const [from, to] = spanOf(arc, demand);
      const rest = [...route.slice(0, from), ...route.slice(to)];
      const isAll = service.worst !== null && !rest.some((link) => down.includes(link));
      const units = sumOf(arc.rides, (ride) => ride.units);
      return `${unitCount(units)} on cycle ${arc.cycle + 1}: ${pathName(arc.nodes)} (${lengthOf(arc.links)})` +
        (isAll ? `; ${number(msOf([...rest, ...arc.links]))} ms from end to end` : '');
    });
    const slow = service.slow.find(([under]) => under === null || under === place);
    const why = slow ? `: no arc is within its limit, and the best takes ${number(slow[1])} ms` : service.protected ? '' : ', as ordered';
    return { name, lines: arcs.length > 0 ? lines : [`Not restored${why}`], down, links: arcs.flatMap((arc) => arc.links) };
  });
}
