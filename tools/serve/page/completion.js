// Completes the word that is being typed in the search box: with the index's words and field names, or in
// XPath with the names of elements and attributes. It follows ARIA's pattern for a combobox.
import {indexColumns} from './columns.js';
import {commonNames} from './controls.js';
import {h, number} from './dom.js';
import {api, isXPath} from './site.js';

const PAUSE_MILLISECONDS = 100;
const MOST_WORDS = 7;
const MOST_FIELDS = 3;

/** The lists outlive a view, so they are not abandoned with its requests. */
const lasting = new AbortController().signal;
const nameLists = new Map();

function namesOf(kind) {
  if (!nameLists.has(kind)) {
    const names = kind === 'column' ? indexColumns(lasting).then(all => all.map(column => column.name)) :
      commonNames(kind === 'attribute', lasting);
    nameLists.set(kind, names.catch(() => []));
  }
  return nameLists.get(kind);
}

const startingWith = (names, start) =>
  [...new Set(names)].filter(name => name.toLowerCase().startsWith(start.toLowerCase()));

/** Gives `start`, the end of `typed` that is to be replaced, and offers of {text, note}. */
async function offersFor(typed, signal) {
  if (isXPath({q: typed})) {
    const [, start] = /(?:[/[(]|::|(?=@))(@?[\p{L}\p{N}_:.-]*)$/u.exec(typed) || [];
    if (start === undefined) return {offers: []};
    const names = startingWith(await namesOf(start.startsWith('@') ? 'attribute' : 'element'), start);
    return {start, offers: names.filter(name => name !== start).slice(0, MOST_WORDS).map(text => ({text}))};
  }
  const [start] = /[\p{L}\p{M}\p{N}]*$/u.exec(typed);
  if (start.length < 2) return {offers: []};
  const takesField = !typed.endsWith(`:${start}`) && typed.split('"').length % 2 === 1;
  const [words, ...names] = await Promise.all([
    api('words', {prefix: start, limit: MOST_WORDS}, signal).then(answer => answer.rows, () => []),
    ...(takesField ? ['column', 'element'].map(namesOf) : []),
  ]);
  const fields = startingWith(names.flat().filter(name => !/[:\s]/.test(name)), start).slice(0, MOST_FIELDS);
  return {start, offers: [
    ...words.map(row => ({text: row.word, note: number(row.count)})),
    ...fields.map(name => ({text: `${name}:`, note: 'field'})),
  ]};
}

class Completion {
  constructor(box) {
    this.box = box;
    this.pending = new AbortController();
    this.list = h('ul', {id: 'offers', role: 'listbox', 'aria-label': 'Completions'});
    box.after(this.list);
    box.setAttribute('role', 'combobox');
    box.setAttribute('aria-autocomplete', 'list');
    box.setAttribute('aria-controls', this.list.id);
    box.addEventListener('input', () => this.ask());
    box.addEventListener('keydown', event => this.onKey(event));
    box.addEventListener('blur', () => this.close());
    box.form.addEventListener('submit', () => this.close());
    // A press on the list must not take the focus from the box, which would close it before the click.
    this.list.addEventListener('mousedown', event => event.preventDefault());
    this.close();
  }

  close() {
    this.pending.abort();
    this.show([]);
  }

  async ask() {
    this.pending.abort();
    this.pending = new AbortController();
    const {signal} = this.pending;
    this.highlight(-1);
    await new Promise(resolve => setTimeout(resolve, PAUSE_MILLISECONDS));
    if (signal.aborted) return;
    const typed = this.box.value.slice(0, this.box.selectionEnd);
    const rest = this.box.value.slice(typed.length);
    const {start, offers} = await offersFor(typed, signal);
    if (signal.aborted) return;
    const take = text => {
      const before = typed.slice(0, typed.length - start.length) + text;
      this.box.value = before + rest;
      this.box.setSelectionRange(before.length, before.length);
      this.close();
      // A field or a step is only the start of a query.
      if (!text.endsWith(':') && !isXPath({q: typed})) this.box.form.requestSubmit();
    };
    this.show(offers.map(({text, note}, i) => h('li',
      {id: `offer-${i}`, role: 'option', onclick: () => take(text)},
      h('span', {}, text), ' ', h('span.count', {}, note))));
  }

  show(items) {
    this.list.replaceChildren(...items);
    this.list.hidden = items.length === 0;
    this.box.setAttribute('aria-expanded', items.length > 0);
    this.highlight(-1);
  }

  /** -1 is the box itself. */
  highlight(at) {
    this.at = at;
    [...this.list.children].forEach((item, i) => item.setAttribute('aria-selected', i === at));
    if (at < 0) this.box.removeAttribute('aria-activedescendant');
    else this.box.setAttribute('aria-activedescendant', this.list.children[at].id);
  }

  onKey(event) {
    if (this.list.hidden || event.isComposing) return;
    const stops = this.list.children.length + 1;
    if (event.key === 'ArrowDown') this.highlight((this.at + 2) % stops - 1);
    else if (event.key === 'ArrowUp') this.highlight((this.at + stops) % stops - 1);
    else if (event.key === 'Enter' && this.at >= 0) this.list.children[this.at].click();
    else if (event.key === 'Escape') this.close();
    else return;
    event.preventDefault();
  }
}

export function complete(box) {
  const completion = new Completion(box);
  // Typing may have begun while this module was on its way.
  if (box.value !== (new URLSearchParams(location.search).get('q') || '')) completion.ask();
}
