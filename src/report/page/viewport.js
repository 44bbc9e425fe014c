// Panning and zooming a map, and the labels that each zoom has room for.
/* exported Viewport */

class Viewport {
  /** `choose` gets each click that is not the end of a drag, and each press of Enter or the space bar. */
  constructor(svg, choose = () => {}) {
    this.svg = svg;
    this.labels = [...svg.querySelectorAll('.label')];
    this.radius = Number(svg.querySelector('.node circle').getAttribute('r'));
    this.named = new Set();
    const { x, y, width, height } = svg.viewBox.baseVal;
    this.whole = { x, y, width, height };
    this.listen(choose);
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
    document.getElementById('zoom-in').addEventListener('click', () => this.zoomBy(step));
    document.getElementById('zoom-out').addEventListener('click', () => this.zoomBy(1 / step));
    document.getElementById('zoom-fit').addEventListener('click', () => this.fit());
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
    // The small marks of a crowded map grow until they are easy to click.
    this.svg.style.setProperty('--radius', `${Math.max(this.radius, Math.min(4, this.radius * zoom ** 0.4))}px`);
    this.showLabels();
  }

  /** Shows the labels of these nodes at any zoom, as far as they have room. The first have first choice. */
  name(nodes) {
    this.named = new Set(nodes);
    this.showLabels();
  }

  boxOf(node) {
    const label = this.labels[node];
    const { e, f } = label.transform.baseVal[0].matrix;
    const [x, y] = ['x', 'y'].map((axis) => Number(label.lastChild.getAttribute(axis)));
    return { x: e * this.zoom + x, y: f * this.zoom + y, width: Number(label.dataset.width) };
  }

  showLabels() {
    const height = Number(this.labels[0].parentNode.getAttribute('font-size'));
    const taken = new Map();
    const hasRoom = (box) => [...taken.values()].every((other) =>
      Math.abs(box.x - other.x) >= (box.width + other.width) / 2 || Math.abs(box.y - other.y) >= height);
    for (const node of this.named) if (hasRoom(this.boxOf(node))) taken.set(node, this.boxOf(node));
    this.labels.forEach((label, node) => {
      const shown = taken.has(node) || (Number(label.dataset.zoom) <= this.zoom + 0.01 && hasRoom(this.boxOf(node)));
      const display = shown ? 'inline' : 'none';
      if (label.getAttribute('display') !== display) label.setAttribute('display', display);
    });
  }
}
