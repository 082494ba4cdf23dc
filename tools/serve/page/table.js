// A table whose columns are picked in the tree of paths. The tree stays as it is while the table changes.
import {csvButton, elementsEntry, filterChips, notices} from './controls.js';
import {action, announce, counted, h, problem, select, shortened, table, tableRow} from './dom.js';
import {nothingFound, questionOf} from './hits.js';
import {withoutTags} from './html.js';
import {freeName, likelyType, parseColumn, pathBetween, PLACE_FIELDS, spelled, TYPES} from './picking.js';
import {commandFor, pythonFor} from './recipes.js';
import {address, api, changed, fillList, go, isPlainClick, isXPath, noteAddress, place} from './site.js';
import {pathTree} from './structure.js';

const PAGE = 25;
const CELL_CHARACTERS = 240;

function cell(value) {
  if (typeof value === 'number') return h('td.number', {}, String(value));
  const text = value === null ? '' : withoutTags([[value].flat().join('; ')])[0];
  return h(text.length > 40 ? 'td.long' : 'td', {dir: 'auto'}, shortened(text, CELL_CHARACTERS));
}

/** Shows the text, and copies it where the browser allows that: on this machine, or over TLS. */
function copyButton(what, text, shown) {
  return action('button', `Copy ${what}`, async () => {
    const block = h('pre', {tabindex: 0, 'aria-label': what}, text);
    const isCopied = await (async () => navigator.clipboard.writeText(text))().then(() => true, () => false);
    const outcome = isCopied ? 'Copied.' : 'Selected; press Ctrl+C to copy.';
    shown.replaceChildren(block, h('p.summary', {}, outcome, ' Run it in the folder that holds the index.'));
    if (!isCopied) getSelection().selectAllChildren(block);
    announce(outcome);
  });
}

class TableBuilder {
  /** `index` is the answer of /api/columns. */
  constructor(here, index) {
    Object.assign(this, {here, index, question: questionOf(here), drawings: 0});
    const stored = index.rows.map(column => column.name);
    const ofElements = Boolean(here.in || here.focused) || isXPath(here);
    this.fields = [...new Set(['doc', 'title', ...stored, 'path', 'plain'])];
    if (this.question.name === 'search') this.fields.push('score', 'snippet');
    this.usual =
      ofElements ? ['title', 'plain'] : ['doc', 'title', ...stored.filter(name => name === 'year')];
    this.switches = h('div.chips', {role: 'group', 'aria-label': 'Ready columns'});
    this.element = h('section.sheet', {'aria-label': 'Table'});
  }

  get columns() {
    const {column} = place();
    return (column.length > 0 ? column : this.usual).map(parseColumn);
  }

  /** `focus` is the name of the control that has the focus afterwards, if it is not the same as before. */
  async change(columns, {sort = place().sort, focus = document.activeElement.name} = {}) {
    const isSortable = sort && columns.some(column => column.name === sort.replace(/:.*/, ''));
    noteAddress(changed({column: columns.map(spelled), sort: isSortable && sort}));
    await this.draw();
    const control = focus && document.querySelector(`main [name="${CSS.escape(focus)}"]`);
    if (control) control.focus();
  }

  async addPath(from, path) {
    const xpath = pathBetween(from, path);
    const type = await likelyType(this.question, xpath).catch(() => 'text');
    const {columns} = this;
    if (columns.some(column => column.xpath === xpath)) return;
    const name = freeName(path.replace(/.*[/@:]/, ''), columns.map(column => column.name));
    await this.change([...columns, {name, type, xpath}]);
    announce(`Added the column ${name}`);
    const last = this.element.querySelector('th:last-child');
    if (last) last.scrollIntoView({block: 'nearest', inline: 'nearest'});
  }

  fieldSwitch(name) {
    const {columns} = this;
    const others = columns.filter(column => column.name !== name);
    const isOn = others.length < columns.length;
    return h('button.chip', {
      type: 'button', name: `field ${name}`, 'aria-pressed': String(isOn),
      onclick: () => this.change(isOn ? others : [...columns, {name}]),
    }, name);
  }

  /** A form for a computed column. The last one is empty, and adds a column. */
  editor(column, i) {
    const {columns} = this;
    const input = (what, value, placeholder) => h('input', {
      name: `${what} ${i}`, value, placeholder, 'aria-label': `${what} of column ${i + 1}`,
      spellcheck: 'false', autocapitalize: 'off',
    });
    const name = input('Name', column.name, 'name');
    const xpath = input('XPath', column.xpath, 'XPath from a row');
    const type = select(`Type ${i}`, TYPES.map(each => [each, each]), column.type);
    const others = columns.filter((each, at) => at !== i);
    const apply = event => {
      event.preventDefault();
      if (!xpath.value.trim()) return;
      const its = freeName(name.value, others.map(each => each.name));
      this.change(Object.assign(columns, {[i]: {name: its, type: type.value, xpath: xpath.value.trim()}}));
    };
    type.setAttribute('aria-label', `Type of column ${i + 1}`);
    type.addEventListener('change', apply);
    const remove = () => this.change(others, {focus: `XPath ${others.length}`});
    return h('form.editor', {onsubmit: apply}, name, type, xpath,
      h('button', {}, column.name ? 'Apply' : 'Add'),
      Boolean(column.name) &&
        h('button', {type: 'button', onclick: remove, 'aria-label': `Remove the column ${column.name}`},
          '×'));
  }

  heading({name}, rows) {
    const order = {[name]: 'ascending', [`${name}:desc`]: 'descending'};
    const {sort = ''} = place();
    const way = Object.keys(order).includes(sort) && order[sort];
    const next = way ? way === 'ascending' && `${name}:desc` : name;
    const selector = rows.some(row => typeof row[name] === 'number') ? 'th.number' : 'th';
    return h(selector, {scope: 'col', 'aria-sort': way}, h('button.quiet', {
      type: 'button', name: `sort ${name}`, title: `Sort by ${name}`,
      onclick: () => this.change(this.columns, {sort: next, focus: `sort ${name}`}),
    }, name));
  }

  exports(values, total) {
    const {name} = this.question;
    // A search gives ten hits unless it is told otherwise.
    const whole = {...values, focused: Boolean(values.focused), limit: name === 'search' && total};
    const shown = h('div.recipe', {});
    return [h('div.bar', {}, h('h1', {}, counted(total, 'row')), h('div.controls', {},
      csvButton(name, whole),
      copyButton('command', commandFor(this.index.index, name, whole), shown),
      copyButton('Python', pythonFor(this.index.index, name, whole), shown))), shown];
  }

  async rows(columns) {
    const names = columns.map(column => column.name);
    const values = {
      ...this.question.values, column: columns.filter(column => column.xpath !== undefined).map(spelled),
      fields: names.join(','), sort: place().sort,
    };
    const body = h('tbody', {});
    const asked = {...values, fields: [...new Set([...names, ...PLACE_FIELDS])]};
    const answer = await fillList(body, this.question.name, asked, PAGE, row => tableRow([
      h('td.number', {},
        h('a', {href: address({doc: row.doc, label: row.label}), 'aria-label': `Open ${row.doc}`}, '↗')),
      ...names.map(name => cell(row[name])),
    ]));
    const headings = columns.map(column => this.heading(column, answer.rows));
    return [...this.exports(values, answer.total), ...notices(answer),
      answer.total === 0 ? nothingFound(this.here) :
        table([h('span.spoken', {}, 'Document'), ...headings], body),
      answer.more];
  }

  async draw() {
    const drawing = ++this.drawings;
    const {columns} = this;
    const rows = await this.rows(columns).catch(error => [problem(error)]);
    if (drawing !== this.drawings) return;
    const editors = [...columns, {name: '', xpath: ''}]
      .map((column, i) => column.xpath !== undefined && this.editor(column, i));
    this.switches.replaceChildren(...this.fields.map(name => this.fieldSwitch(name)));
    this.element.replaceChildren(...[filterChips(place()), ...editors, ...rows].filter(Boolean));
  }
}

/** The path of the first row, without positions. */
async function pathOfRows({name, values}) {
  const rows = await api(name, {...values, fields: 'path', limit: 1}).then(answer => answer.rows, () => []);
  return rows.length > 0 ? rows[0].path.replace(/\[\d+\]/g, '') : '';
}

export async function tableView(here) {
  const builder = new TableBuilder(here, await api('columns', {limit: 1000}));
  const [from] = await Promise.all([pathOfRows(builder.question), builder.draw()]);
  const effect = select('effect', [['column', 'adds a column'], ['rows', 'chooses the rows']], 'column');
  const tree = await pathTree((row, ...content) => {
    const asRows = () =>
      changed({in: row.path, focused: '', column: [], sort: '', q: !isXPath(here) && here.q});
    const pick = event => {
      if (!isPlainClick(event)) return;
      event.preventDefault();
      if (effect.value === 'rows') go(asRows());
      else builder.addPath(from, row.path);
    };
    return h('a', {href: asRows(), onclick: pick, 'aria-current': row.path === from && 'true'}, content);
  }, from);
  const side = h('aside', {'aria-label': 'Rows and columns'},
    h('div.controls', {}, !isXPath(here) && elementsEntry('A row is', here, 'a document')),
    builder.switches, h('div.controls', {}, h('label', {}, 'A click below ', effect)), tree);
  return {title: 'Table', layout: 'wide', content: h('div.panes.stacked', {}, side, builder.element)};
}
