// One table at a time, sorted, filtered, and shown a page at a time.
/* global byId, element, number */
/* exported Tables */

const rowsAPage = 25;
const collator = new Intl.Collator('en', { numeric: true });

const sortKeys = new Map();

/** A number for each row that sorts as the column does. Comparing text is slow, so each distinct text is ranked once. */
function sortKeysOf(column, rows) {
  if (!sortKeys.has(column)) {
    const [, valueOf, isText] = column;
    const values = rows.map((row) => valueOf(row) || (isText ? '' : 0));
    const ranks = isText && new Map([...new Set(values)].sort(collator.compare).map((text, rank) => [text, rank]));
    sortKeys.set(column, Float64Array.from(isText ? values.map((text) => ranks.get(text)) : values));
  }
  return sortKeys.get(column);
}

class Tables {
  /**
   * Each table has a `title`, a `count` of rows, a `kind` to choose, and `columns` of [heading, value of a row, is text].
   * A column of text may add a quick way to filter: given the text that is wanted, it returns a test of a row, or null.
   */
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
    Object.assign(this, { table, sorted: null, body: element('tbody') });
    this.all = Array.from({ length: table.count }, (_, row) => row);
    const shown = (column) => table.count === 0 || this.all.some((row) => table.columns[column][1](row) !== null);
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
    const { columns } = this.table;
    const wanted = byId('filter').value.toLowerCase();
    const tests = wanted === '' ? [] : this.shown.map((column) => columns[column]).filter(([, , isText]) => isText)
      .map(([, valueOf, , testFor]) => (testFor && testFor(wanted)) || ((row) => (valueOf(row) || '').toLowerCase().includes(wanted)));
    this.rows = this.all.filter((row) => wanted === '' || tests.some((test) => test(row)));
    if (this.sorted !== null) {
      const keys = sortKeysOf(columns[this.sorted], this.all);
      this.rows.sort((a, b) => this.sign * (keys[a] - keys[b]));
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
    const value = this.table.columns[column][1](row);
    const text = this.table.columns[column][2] ? value || '' : number(value);
    const content = column > 0 ? text : element('button', { click: () => this.onChoose(this.table.kind, row) }, text);
    return element('td', { class: this.styleOf(column), title: text }, content);
  }
}
