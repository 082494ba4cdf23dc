// A stretch of a document as readable text or as source. It grows at both ends as the reader asks.
import {h, loader} from './dom.js';
import {marker} from './marks.js';
import {api} from './site.js';

/** Browsers cannot lay out elements that nest without end, so deeper ones stand side by side. */
const MOST_DEPTH = 100;

const HEADING = /^(.*:)?(.*title|head|heading|header|speaker|h[1-6])$/i;
const ITALIC = /^(i|em|emph|emphasis|italic|hi|var|stage)$/;
const BOLD = /^(b|bold|strong)$/;

/** Rebuilds the nesting of `rows` as spans. `write(row, span)` gives what a row adds to the span it is in. */
function nested(top, open, rows, write) {
  const stack = [top];
  for (const row of [...open, ...rows]) {
    if (row.kind === 'element') {
      const span = h('span', {'data-name': row.name, 'data-label': row.label});
      stack.push(stack[Math.min(stack.length, MOST_DEPTH) - 1].appendChild(span));
    }
    const span = stack[stack.length - 1];
    if ('source' in row) for (const node of write(row, span)) span.append(node);
    if (row.truncated) span.append(h('span.notice', {}, 'The rest of this is only in the download.'));
    if (row.kind === 'end' && stack.length > 1) stack.pop();
  }
  return top;
}

/** With no schema to go by, an element runs on in the line if it stands among words, and else is a block. */
function asText(open, rows, mark) {
  const worded = new Set();
  const top = nested(h('div.text', {}), open, rows, (row, span) => {
    if (row.kind === 'text' && row.text.trim()) worded.add(span);
    return row.kind === 'text' ? mark(row.text) : [];
  });
  // Maps and tables keep everything in attributes.
  if (worded.size === 0) return asSource(open, rows, mark);
  for (const span of top.querySelectorAll('[data-name]')) {
    const {name} = span.dataset;
    const parent = span.parentNode;
    const isInline = worded.has(parent) || parent.classList.contains('inline');
    span.classList.add(isInline ? 'inline' : 'block');
    span.classList.toggle('worded', !isInline && worded.has(span));
    span.classList.toggle('parts', isInline && !worded.has(span));
    span.classList.toggle('bold', BOLD.test(name) || (!isInline && HEADING.test(name)));
    span.classList.toggle('italic', ITALIC.test(name));
    if (!isInline && worded.has(span)) span.dir = 'auto';
  }
  return top;
}

function asSource(open, rows, mark) {
  return nested(h('pre.source', {}), open, rows, row => {
    if (row.kind === 'text') return mark(row.source);
    if (row.kind !== 'element' && row.kind !== 'end') return [h('span.aside', {}, row.source)];
    const parts = row.source.split(/("[^"]*"|'[^']*')/);
    return [h('span.tag', {}, parts.map((part, i) => (i % 2 ? h('span.string', {}, part) : part)))];
  });
}

export class Content {
  /** `piece` is an answer of /api/content for `label`, and `target` names its document and version. */
  constructor(target, piece, {label, words, showSource}) {
    Object.assign(this, {target, piece, label, mark: marker(words), write: showSource ? asSource : asText});
    this.element = h('div.content', {tabindex: 0, role: 'region', 'aria-label': 'Content'});
    this.draw();
  }

  draw() {
    const {open, rows, previous, next} = this.piece;
    this.element.replaceChildren(h('div', {},
      previous && loader('Show earlier', () => this.extend({before: previous})),
      this.write(open, rows, this.mark),
      next && loader('Show more', () => this.extend({from: next}))));
    const chosen = this.chosen();
    if (chosen) chosen.classList.add('chosen');
  }

  chosen() {
    return this.label !== '/' && this.element.querySelector(`[data-label="${CSS.escape(this.label)}"]`);
  }

  async extend(cursor) {
    const more = await api('content', {...this.target, ...cursor});
    const [first, second] = cursor.before ? [more, this.piece] : [this.piece, more];
    const {scrollTop, scrollHeight} = this.element;
    this.piece = {...first, rows: [...first.rows, ...second.rows], next: second.next};
    this.draw();
    this.element.scrollTop = scrollTop + (cursor.before ? this.element.scrollHeight - scrollHeight : 0);
    this.element.focus({preventScroll: true});
  }

  /** Brings the chosen element into view; if it is a long one, its first match. */
  reveal() {
    const chosen = this.chosen();
    if (!chosen) return;
    const frame = this.element.getBoundingClientRect();
    const isLong = chosen.getBoundingClientRect().height > frame.height;
    chosen.classList.toggle('long', isLong);
    const goal = (isLong && chosen.querySelector('mark')) || chosen;
    this.element.scrollTop += goal.getBoundingClientRect().top - frame.top - frame.height / 5;
  }
}
