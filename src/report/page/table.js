// One table at a time, sorted, filtered, and shown a page at a time.
/* global byId, element, number */
/* exported Tables */

const rowsAPage = 25;
const collator = new Intl.Collator('en', { numeric: true });

class Tables {
  /** Each table has a `title`, a `count` of rows, a `kind` to choose, and `columns` of [heading, value of a row, is text]. */
  constructor(tables, onChoose) {
    this.onChoose = onChoose;
    this.tabs = tables.map((table, place) =>
      element('button', { click: () => this.open(table, place) }, `${table.title} (${number(table.count)})`));
    byId('tabs').append(...this.tabs);
    this.back = element('button', { click: () => this.turnTo(this.page - 1) }, 'Previous');
    this.next = element('button', { click: () => this.turnTo(this.page + 1) }, 'Next');
    this.range = element('span', { class: 'quiet' });
    byId('pager').append(this.range, element('span', {}, this.back, ' ', this.next));
    byId('filter').addEventListener('input', () => this.arrange());
    this.open(tables[0], 0);
  }

  open(table, place) {
    this.tabs.forEach((tab, i) => tab.setAttribute('aria-pressed', i === place));
    table.values = table.values || table.columns.map(([, valueOf]) => Array.from({ length: table.count }, (_, row) => valueOf(row)));
    Object.assign(this, { table, sorted: null, body: element('tbody') });
    const shown = (column) => table.count === 0 || table.values[column].some((value) => value !== null);
    this.shown = [...table.columns.keys()].filter(shown);
    this.headings = this.shown.map((column) => element('th', { scope: 'col', class: this.styleOf(column) },
      element('button', { click: () => this.sortBy(column) }, table.columns[column][0])));
    byId('table').replaceChildren(element('thead', {}, element('tr', {}, this.headings)), this.body);
    this.arrange();
  }

  styleOf(column) {
    return this.table.columns[column][2] ? 'text' : 'number';
  }

  sortBy(column) {
    this.sign = this.sorted === column ? -this.sign : 1;
    this.sorted = column;
    const order = this.sign > 0 ? 'ascending' : 'descending';
    this.headings.forEach((heading, i) => heading.setAttribute('aria-sort', this.shown[i] === column ? order : 'none'));
    this.arrange();
  }

  arrange() {
    const { values, columns, count } = this.table;
    const wanted = byId('filter').value.toLowerCase();
    const texts = values.filter((_, column) => columns[column][2]);
    this.rows = [...Array(count).keys()].filter((row) => !wanted || texts.some((text) => (text[row] || '').toLowerCase().includes(wanted)));
    if (this.sorted !== null) {
      const keys = values[this.sorted];
      const compare = columns[this.sorted][2] ? (a, b) => collator.compare(a || '', b || '') : (a, b) => a - b;
      this.rows.sort((a, b) => this.sign * compare(keys[a], keys[b]));
    }
    this.turnTo(0);
  }

  turnTo(page) {
    this.page = page;
    const first = page * rowsAPage;
    const rows = this.rows.slice(first, first + rowsAPage);
    this.body.replaceChildren(...rows.map((row) => element('tr', {}, this.shown.map((column) => this.cell(row, column)))));
    this.range.textContent = rows.length === 0 ? 'No rows' : `${number(first + 1)} to ${number(first + rows.length)} of ${number(this.rows.length)}`;
    this.back.disabled = page === 0;
    this.next.disabled = first + rowsAPage >= this.rows.length;
  }

  cell(row, column) {
    const value = this.table.values[column][row];
    const text = this.table.columns[column][2] ? value || '' : number(value);
    const content = column > 0 ? text : element('button', { click: () => this.onChoose(this.table.kind, row) }, text);
    return element('td', { class: this.styleOf(column), title: text }, content);
  }
}
