// Choosing on the explorer's map, and drawing over it.
/* global byId, svgElement, Viewport */
/* exported NetworkMap */

class NetworkMap {
  /** `onChoose` gets 'node' or 'link' and its place, or nothing for a click beside them; then whether Shift is held. */
  constructor(onChoose) {
    this.svg = byId('map');
    this.links = [...this.svg.querySelectorAll('.link')];
    this.nodes = [...this.svg.querySelectorAll('.node')];
    this.paths = this.links.map((link) => link.querySelector('path').getAttribute('d'));
    this.marks = this.svg.appendChild(svgElement('g'));
    this.links.forEach((link, i) => link.append(svgElement('path', { class: 'hit', d: this.paths[i] })));
    for (const [kind, items] of [['node', this.nodes], ['link', this.links]]) {
      items.forEach((item, place) => {
        item.setAttribute('tabindex', 0);
        item.setAttribute('role', 'button');
        Object.assign(item.dataset, { kind, place });
      });
    }
    this.viewport = new Viewport(this.svg, ({ target, shiftKey }) => {
      const item = target.closest('[data-kind]');
      onChoose(item ? item.dataset.kind : '', item ? Number(item.dataset.place) : 0, shiftKey);
    });
  }

  /** `lines` pairs a class with links. Without any, the map shows the loads. */
  draw({ lines = [], switching = [], failedNode = null, failedLinks = [], halos = [] } = {}) {
    byId('explorer').classList.toggle('chosen', lines.length > 0);
    byId('overlay').replaceChildren(...lines.map(([style, links]) =>
      svgElement('path', { class: style, d: [...new Set(links)].map((link) => this.paths[link]).join('') })));
    halos.forEach((size, node) => size > 0 && byId('overlay').append(
      svgElement('g', { transform: this.nodes[node].getAttribute('transform') }, svgElement('circle', { class: 'halo', r: 8 + 22 * size }))));
    this.nodes.forEach((node, place) => node.classList.toggle('switches', switching.includes(place)));
    this.viewport.name(failedNode === null ? switching : [failedNode, ...switching]);
    this.marks.replaceChildren();
    if (failedNode !== null) this.cross(this.nodes[failedNode].getAttribute('transform'));
    for (const failedLink of failedLinks) {
      const path = this.links[failedLink].querySelector('path');
      const middle = path.getPointAtLength(path.getTotalLength() / 2);
      this.cross(`translate(${middle.x} ${middle.y})`);
    }
  }

  cross(transform) {
    this.marks.append(svgElement('g', { transform }, svgElement('path', { class: 'cross', d: 'M-8-8L8 8M-8 8L8-8' })));
  }
}
