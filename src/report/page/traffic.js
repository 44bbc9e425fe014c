// The demands and the switching plan, read from the numbers that report/page_numbers.hpp describes.
/* exported Traffic */

class NumberReader {
  constructor(bytes, at) {
    Object.assign(this, { bytes, at });
  }

  next() {
    let number = 0;
    for (let weight = 1; ; weight *= 128) {
      const byte = this.bytes[this.at++];
      number += (byte & 127) * weight;
      if (!(byte & 128)) return number;
    }
  }

  signed() {
    const number = this.next();
    return number % 2 === 0 ? number / 2 : (1 - number) / 2;
  }

  column(Type, count) {
    const column = new Type(count);
    for (let i = 0; i < count; i++) column[i] = this.next();
    return column;
  }

  differences(count) {
    const column = new Uint32Array(count);
    for (let i = 0, number = 0; i < count; i++) column[i] = number += this.signed();
    return column;
  }
}

class Traffic {
  constructor(bytes, linkCount) {
    const reader = new NumberReader(bytes, 0);
    const steps = reader.next();
    Object.assign(this, { bytes, linkCount });
    this.parents = reader.column(Uint32Array, steps).map((back, step) => step - back);
    this.stepLinks = reader.column(Uint32Array, steps);
    this.count = reader.next();
    this.sources = reader.differences(this.count);
    this.targets = reader.differences(this.count);
    this.units = reader.column(Float64Array, this.count);
    this.lastSteps = reader.differences(this.count);
    this.order = reader.differences(this.count);
    this.lastStepsInOrder = this.order.map((demand) => this.lastSteps[demand]);
  }

  endsOf(demand) {
    return [this.sources[demand], this.targets[demand]];
  }

  linksOf(demand) {
    const links = [];
    for (let step = this.lastSteps[demand]; step !== 0; step = this.parents[step]) links.push(this.stepLinks[step]);
    return links.reverse();
  }

  /** The demands whose routes take any of these links, in the order of serving. */
  usersOf(links) {
    const { parents, stepLinks, order, lastStepsInOrder } = this;
    const isAmong = new Uint8Array(this.linkCount);
    for (const link of links) isAmong[link] = 1;
    const passes = new Uint8Array(parents.length);
    for (let step = 1; step < parents.length; step++) passes[step] = passes[parents[step]] | isAmong[stepLinks[step]];
    const users = new Uint32Array(order.length);
    let count = 0;
    for (let turn = 0; turn < order.length; turn++) {
      users[count] = order[turn];
      count += passes[lastStepsInOrder[turn]];
    }
    return users.subarray(0, count);
  }

  /** The arcs and the lost rides of the response that starts there; if a demand is given, only its rides. */
  responseAt(start, only = null) {
    const reader = new NumberReader(this.bytes, start);
    const cut = this.usersOf(reader.column(Uint32Array, reader.next()));
    const arcs = Array.from({ length: reader.next() }, () => ({ cycle: reader.next(), start: reader.next(), hops: reader.next(), rides: [] }));
    const lost = [];
    const nextCopies = new Float64Array(arcs.length + 1);
    for (let left = reader.next(), place = -1; left > 0; left--) {
      const code = reader.next();
      const arc = code >> 1;
      const isUsual = (code & 1) === 0;
      place += isUsual ? 1 : reader.next();
      const demand = cut[place];
      const units = isUsual ? this.units[demand] : reader.next();
      const firstUnit = isUsual ? 0 : reader.next();
      const firstCopy = nextCopies[arc] + (isUsual ? 0 : reader.signed());
      if (arc > 0) nextCopies[arc] = firstCopy + units;
      if (only === null || demand === only) (arc === 0 ? lost : arcs[arc - 1].rides).push({ demand, units, firstCopy, firstUnit });
    }
    for (const { rides } of arcs) rides.sort((a, b) => a.firstCopy - b.firstCopy);
    return { arcs: arcs.filter(({ rides }) => rides.length > 0), lost: lost.sort((a, b) => a.demand - b.demand) };
  }
}
