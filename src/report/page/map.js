// Pan, zoom, and drawing over the map.
/* global byId, svgElement */
/* exported NetworkMap */

class NetworkMap {
  /** `onChoose` gets 'node' or 'link' and its place, or nothing for a click beside them; then whether Shift is held. */
  constructor(onChoose) {
    this.svg = byId('map');
    this.links = [...this.svg.querySelectorAll('.link')];
    this.nodes = [...this.svg.querySelectorAll('.node')];
    this.labels = [...this.svg.querySelectorAll('.label')];
    this.paths = this.links.map((link) => link.querySelector('path').getAttribute('d'));
    this.marks = this.svg.appendChild(svgElement('g'));
    this.named = new Set();
    const { x, y, width, height } = this.svg.viewBox.baseVal;
    this.whole = { x, y, width, height };
    this.links.forEach((link, i) => link.append(svgElement('path', { class: 'hit', d: this.paths[i] })));
    for (const [kind, items] of [['node', this.nodes], ['link', this.links]]) {
      items.forEach((item, place) => {
        item.setAttribute('tabindex', 0);
        item.setAttribute('role', 'button');
        Object.assign(item.dataset, { kind, place });
      });
    }
    this.listen(({ target, shiftKey }) => {
      const item = target.closest('[data-kind]');
      onChoose(item ? item.dataset.kind : '', item ? Number(item.dataset.place) : 0, shiftKey);
    });
    this.fit();
  }

  listen(choose) {
    const { svg } = this;
    const step = 1.5;
    let grip = null;
    let dragged = false;
    svg.addEventListener('pointerdown', (event) => {
      grip = { at: this.pointOf(event), x: event.clientX, y: event.clientY };
      dragged = false;
    });
    svg.addEventListener('pointermove', (event) => {
      if (!grip || event.buttons === 0) return;
      if (!dragged && Math.hypot(event.clientX - grip.x, event.clientY - grip.y) < 5) return;
      dragged = true;
      svg.setPointerCapture(event.pointerId);
      const at = this.pointOf(event);
      this.view(this.zoom, this.x + grip.at.x - at.x, this.y + grip.at.y - at.y);
    });
    svg.addEventListener('click', (event) => {
      if (!dragged) choose(event);
      dragged = false;
      grip = null;
    });
    svg.addEventListener('wheel', (event) => {
      if (event.deltaY > 0 && this.zoom === 1) return; // the page scrolls on
      event.preventDefault();
      this.zoomBy(Math.exp(-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY), 100) / 300), this.pointOf(event));
    }, { passive: false });
    svg.addEventListener('keydown', (event) => {
      const pan = (right, down) => () => this.view(this.zoom, this.x + 80 * right / this.zoom, this.y + 80 * down / this.zoom);
      const action = {
        ArrowLeft: pan(-1, 0),
        ArrowRight: pan(1, 0),
        ArrowUp: pan(0, -1),
        ArrowDown: pan(0, 1),
        '+': () => this.zoomBy(step),
        '=': () => this.zoomBy(step),
        '-': () => this.zoomBy(1 / step),
        0: () => this.fit(),
        Enter: () => choose(event),
        ' ': () => choose(event),
      }[event.key];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action();
    });
    byId('zoom-in').addEventListener('click', () => this.zoomBy(step));
    byId('zoom-out').addEventListener('click', () => this.zoomBy(1 / step));
    byId('zoom-fit').addEventListener('click', () => this.fit());
  }

  pointOf(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse());
  }

  fit() {
    this.view(1, this.whole.x + this.whole.width / 2, this.whole.y + this.whole.height / 2);
  }

  zoomBy(factor, about = this) {
    const zoom = Math.min(Math.max(this.zoom * factor, 1), 60);
    const kept = this.zoom / zoom;
    if (zoom === 1) this.fit();
    else this.view(zoom, about.x + (this.x - about.x) * kept, about.y + (this.y - about.y) * kept);
  }

  view(zoom, x, y) {
    const rezoomed = zoom !== this.zoom;
    Object.assign(this, { zoom, x, y });
    const [width, height] = [this.whole.width / zoom, this.whole.height / zoom];
    this.svg.setAttribute('viewBox', `${x - width / 2} ${y - height / 2} ${width} ${height}`);
    if (!rezoomed) return;
    this.svg.style.setProperty('--shrink', 1 / zoom);
    this.showLabels();
  }

  showLabels() {
    this.labels.forEach((label, node) => {
      const shown = Number(label.dataset.zoom) <= this.zoom + 0.01 || this.named.has(node);
      label.setAttribute('display', shown ? 'inline' : 'none');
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
    this.named = new Set([failedNode, ...switching]);
    this.showLabels();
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
