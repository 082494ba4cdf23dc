// The matches of a query within one document, and the buttons that step through them.
import {announce, h, number} from './dom.js';
import {wordsOfXPath} from './marks.js';
import {api, isXPath} from './site.js';

const MOST_MATCHES = 1000;

/** Gives the `labels` of the matches in document order, their `total`, and the `words` to mark. */
export async function findMatches(here) {
  const none = {rows: [], total: 0};
  const xpath = isXPath(here);
  const asked = {q: here.q, doc: here.doc, limit: MOST_MATCHES, fields: xpath ? 'label' : 'label,match'};
  // The document opens without them if need be. An earlier version has other matches than the one searched.
  const {rows, total} = !here.q || here.version ? none :
    await api(xpath ? 'query' : 'kwic', asked).catch(() => none);
  const words = xpath ? wordsOfXPath(here.q) : rows.map(row => row.match);
  return {labels: rows.map(row => row.label), total, words};
}

export class Stepper {
  /** `show(label, nth)` goes to a match: the `nth` in that element. */
  constructor({labels, total}, show) {
    Object.assign(this, {labels, total, show});
    const button = (sign, text, key, step) => h('button', {
      type: 'button', 'aria-label': text, title: `${text} (${key})`, 'aria-keyshortcuts': key,
      onclick: () => this.step(step),
    }, sign);
    this.place = h('span', {});
    this.element = labels.length > 0 && h('div.stepper', {role: 'group', 'aria-label': 'Matches'},
      button('↑', 'Previous match', 'p', -1), this.place, button('↓', 'Next match', 'n', 1));
    this.moveTo(-1);
  }

  /** Stands at an element's first match, and says whether it has any. */
  standAt(label) {
    const below = label === '/' ? '/' : `${label}/`;
    this.moveTo(this.labels.findIndex(its => its === label || its.startsWith(below)));
    return this.at >= 0;
  }

  get label() {
    return this.labels[this.at];
  }

  moveTo(at) {
    this.at = at;
    const all = this.total > this.labels.length ?
      `the first ${number(this.labels.length)} of ${number(this.total)}` : number(this.total);
    this.place.textContent = at < 0 ? `${number(this.total)} found` : `${number(at + 1)} of ${all}`;
  }

  step(by) {
    const count = this.labels.length;
    this.moveTo(this.at < 0 && by < 0 ? count - 1 : (this.at + by + count) % count);
    announce(`Match ${this.place.textContent}`);
    this.show(this.label, this.labels.slice(0, this.at).filter(label => label === this.label).length);
  }
}
