// What becomes of the traffic when several links are down. The rules are those of `Outage` in the library, and
// a test holds the two to the same figures.
/* global design, routeOf, unitsOf, responseOf */
/* exported spanOf, outageOf, worseOrderOf */

/** Splits rides into the parts that lie in some ranges, and the rest. `key` is firstUnit or firstCopy. On a flexible grid a ride is never split. */
function splitRides(rides, key, rangesFor) {
  const inside = [];
  const outside = [];
  for (const ride of rides) {
    const ranges = rangesFor(ride);
    if (design.isFlexible || ranges.length === 0) {
      const isTouched = ranges.some((range) => range[key] < ride[key] + ride.units && ride[key] < range[key] + range.units);
      (isTouched ? inside : outside).push(ride);
      continue;
    }
    let done = 0;
    const takeUpTo = (number, parts) => {
      const units = Math.min(number - ride[key], ride.units) - done;
      if (units <= 0) return;
      parts.push({ demand: ride.demand, units, firstCopy: ride.firstCopy + done, firstUnit: ride.firstUnit + done });
      done += units;
    };
    for (const range of [...ranges].sort((a, b) => a[key] - b[key])) {
      takeUpTo(range[key], outside);
      takeUpTo(range[key] + range.units, inside);
    }
    takeUpTo(Infinity, outside);
  }
  return [inside, outside];
}

/** Returns a function that gives those of the rides that belong to a ride's demand. */
function byDemand(rides) {
  const lists = new Map(rides.map(({ demand }) => [demand, []]));
  for (const ride of rides) lists.get(ride.demand).push(ride);
  return ({ demand }) => lists.get(demand) || [];
}

/** The places in a demand's route of the two nodes that switch it onto an arc. */
function spanOf(arc, demand) {
  const route = routeOf(demand);
  return arc.ends.map((node) => route.indexOf(node)).sort((a, b) => a - b);
}

/** The copies that these rides hold, in as few ranges as can be. */
function copiesHeldBy(rides) {
  const ranges = [];
  for (const { firstCopy, units } of [...rides].sort((a, b) => a.firstCopy - b.firstCopy)) {
    const last = ranges[ranges.length - 1];
    if (last && firstCopy <= last.firstCopy + last.units) last.units = Math.max(last.units, firstCopy + units - last.firstCopy);
    else ranges.push({ firstCopy, units });
  }
  return ranges;
}

/** A unit that an earlier failure has switched stays on its arc. It is lost if that does not pass `link` too. */
function stillToSwitch(arc, link, earlier, lost) {
  let { rides } = arc;
  for (const before of earlier) {
    const [switched, rest] = splitRides(rides, 'firstUnit', (ride) => before(ride).filter(({ span }) => {
      const [from, to] = spanOf(arc, ride.demand);
      return span[0] < to && from < span[1];
    }));
    lost.push(...splitRides(switched, 'firstUnit', (ride) => before(ride).filter(({ span }) => {
      const place = design.demands.linksOf(ride.demand).indexOf(link);
      return span[0] <= place && place < span[1];
    }))[1]);
    rides = rest;
  }
  return rides;
}

/** One ride for each demand that loses any units. */
function addedUp(lost) {
  const lossesOf = byDemand(lost);
  return [...new Set(lost.map(({ demand }) => demand))].sort((a, b) => a - b).map((demand) => {
    const [units] = splitRides([{ demand, units: design.demands.units[demand], firstUnit: 0 }], 'firstUnit', lossesOf);
    return { demand, units: unitsOf(units) };
  });
}

/** The links fail in this order. Unless the design has a plan for just those, each switches as if it were alone. */
function outageOf(failed) {
  const sorted = String([...failed].sort((a, b) => a - b));
  const plan = design.failures.find(({ links }) => String(links) === sorted);
  if (plan) return { ...responseOf(plan), planned: true };
  const taken = [];
  const earlier = [];
  const lost = [];
  for (const link of failed) {
    const own = responseOf(design.links[link]);
    const held = [...taken];
    for (const arc of own.arcs) {
      const isCut = arc.links.some((along) => failed.includes(along));
      const busy = isCut ? [{ firstCopy: 0, units: Infinity }] : copiesHeldBy(held
        .filter((other) => other.cycle === arc.cycle && other.links.some((along) => arc.links.includes(along)))
        .flatMap((other) => other.rides));
      const [blocked, rides] = splitRides(stillToSwitch(arc, link, earlier, lost), 'firstCopy', () => busy);
      blocked.forEach((ride) => lost.push(ride));
      taken.push({ ...arc, rides });
    }
    own.lost.forEach((ride) => lost.push(ride));
    if (design.hasBackups) earlier.push(byDemand(own.arcs.flatMap((arc) => arc.rides.map((ride) => ({ ...ride, span: spanOf(arc, ride.demand) })))));
  }
  for (const ride of lost) {
    if (design.services.length > 0 && design.services[ride.demand].whole) Object.assign(ride, { firstUnit: 0, units: design.demands.units[ride.demand] });
  }
  const lossesOf = byDemand(lost);
  const arcs = taken.map((arc) => ({ ...arc, rides: splitRides(arc.rides, 'firstUnit', lossesOf)[1] }));
  return { arcs: arcs.filter((arc) => arc.rides.length > 0), lost: addedUp(lost), planned: false };
}

/** The order in which a pair of links loses more. */
const worseOrderOf = ([a, b]) => (unitsOf(outageOf([b, a]).lost) > unitsOf(outageOf([a, b]).lost) ? [b, a] : [a, b]);
