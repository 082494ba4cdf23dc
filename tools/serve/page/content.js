// A stretch of a document, as text or as source. It grows at both ends, and what is there stays in place.
//
// A way of writing has:
//   top()                   the element that holds it all
//   prepare(nodes)          may rearrange a piece's tree
//   element(node, around)   gives the `element` for a node, and `inside`, which is `around` for its children
//   outermost               `around` for the root
//   leaf(row, mark)         the page's nodes for text, a tag, a comment and the like
import {h, loader} from './dom.js';
import {marker} from './marks.js';
import {AS_TEXT, isElement} from './prose.js';
import {api} from './site.js';

/** Browsers cannot lay out elements that nest without end, so deeper ones stand side by side. */
const MOST_DEPTH = 100;

function addTags(node) {
  if (!isElement(node)) return;
  node.children.forEach(addTags);
  node.children = ['source' in node && {...node, kind: 'start'}, ...node.children, node.end].filter(Boolean);
}

const AS_SOURCE = {
  top: () => h('pre.source', {}),
  prepare: nodes => nodes.forEach(addTags),
  element: () => ({element: h('span', {})}),
  leaf(row, mark) {
    if (row.kind === 'text') return mark(row.source);
    if (row.kind !== 'start' && row.kind !== 'end') return [h('span.aside', {}, row.source)];
    const parts = row.source.split(/("[^"]*"|'[^']*')/);
    return [h('span.tag', {}, parts.map((part, i) => (i % 2 ? h('span.string', {}, mark(part)) : part)))];
  },
};

/** The rows of a piece, nested again. */
function treeOf({open, rows}) {
  const stack = [{children: []}];
  for (const row of [...open, ...rows]) {
    if (isElement(row)) {
      const node = {...row, children: []};
      stack[Math.min(stack.length, MOST_DEPTH) - 1].children.push(node);
      stack.push(node);
    } else if (row.kind === 'end' && stack.length > 1) {
      stack.pop().end = row;
    } else {
      stack[stack.length - 1].children.push(row);
    }
  }
  return stack[0].children;
}

function unfoldAround(element) {
  for (let fold = element.closest('details'); fold; fold = fold.parentNode.closest('details'))
    fold.open = true;
}

export class Content {
  /** `target` names the document and its version. `onGrowth` is called whenever a piece has been written. */
  constructor(target, {words, showSource, onGrowth}) {
    Object.assign(this, {target, onGrowth, mark: marker(words), way: showSource ? AS_SOURCE : AS_TEXT});
    this.element = h('div.content', {tabindex: 0, role: 'region', 'aria-label': 'Content'});
    // Reading on needs no click.
    this.watcher = new IntersectionObserver(
      entries => entries.forEach(entry => entry.isIntersecting && entry.target.click()),
      {root: this.element, rootMargin: '600px'});
  }

  /** Drops what is there, and starts from an answer of /api/content. */
  start(piece) {
    this.byLabel = new Map();
    /** The elements whose start tags are here, as opposed to those that only enclose the first row. */
    this.begun = new Set();
    this.top = this.way.top();
    this.watcher.disconnect();
    this.element.replaceChildren(this.top);
    this.write(piece, false);
    this.offer(piece.previous, true);
    this.offer(piece.next, false);
  }

  offer(cursor, isEarlier) {
    if (!cursor) return;
    const button = loader(isEarlier ? 'Show earlier' : 'Show more', async () => {
      const piece = await api('content', {...this.target, [isEarlier ? 'before' : 'from']: cursor});
      if (!button.isConnected) return;
      const {scrollTop, scrollHeight} = this.element;
      if (document.activeElement === button) this.element.focus({preventScroll: true});
      this.watcher.unobserve(button);
      button.remove();
      this.write(piece, isEarlier);
      this.offer(isEarlier ? piece.previous : piece.next, isEarlier);
      this.element.scrollTop = scrollTop + (isEarlier ? this.element.scrollHeight - scrollHeight : 0);
    });
    this.element[isEarlier ? 'prepend' : 'append'](button);
    if (!isEarlier) this.watcher.observe(button);
  }

  write(piece, isEarlier) {
    const nodes = treeOf(piece);
    for (const row of piece.rows.filter(isElement)) this.begun.add(row.label);
    this.way.prepare(nodes);
    this.mount(this.top, nodes, this.way.outermost, isEarlier);
    if (this.onGrowth) this.onGrowth(this.top);
  }

  /** An element that spans the seam between two pieces is there already, and takes the new children. */
  mount(parent, nodes, around, isEarlier) {
    const follower = isEarlier ? parent.firstChild : null;
    const add = child => parent.insertBefore(typeof child === 'string' ? new Text(child) : child, follower);
    for (const node of nodes) {
      if (!isElement(node)) {
        this.way.leaf(node, this.mark).forEach(add);
        if (node.truncated) add(h('span.notice', {}, 'The rest of this is only in the download.'));
        continue;
      }
      const {element, inside} = this.way.element(node, around);
      const old = this.byLabel.get(node.label);
      if (!old) add(element);
      if (!old && node.label) {
        element.dataset.label = node.label;
        this.byLabel.set(node.label, element);
      }
      this.mount(old || element, node.children, inside, isEarlier && Boolean(old));
    }
  }

  has(label) {
    return this.begun.has(label);
  }

  /** Highlights an element, and brings it into view. */
  choose(label) {
    for (const old of this.top.querySelectorAll('.chosen, .current'))
      old.classList.remove('chosen', 'current');
    const chosen = this.byLabel.get(label);
    if (label === '/') this.element.scrollTop = 0;
    if (!chosen || label === '/') return;
    chosen.classList.add('chosen');
    unfoldAround(chosen);
    const isLong = chosen.getBoundingClientRect().height > this.element.clientHeight * 0.7;
    chosen.classList.toggle('long', isLong);
    this.scrollTo(chosen, isLong ? 0.03 : 0.2);
  }

  /** Highlights the `nth` of the matches in an element's own text, and scrolls if it is out of view. */
  showMatch(label, nth) {
    const holder = this.byLabel.get(label);
    const isOwn = mark => mark.closest('[data-label]') === holder;
    const match = holder && [...holder.querySelectorAll('mark')].filter(isOwn)[nth];
    if (!match) return;
    match.classList.add('current');
    unfoldAround(match);
    if (match.getBoundingClientRect().bottom > this.element.getBoundingClientRect().bottom)
      this.scrollTo(match, 0.3);
  }

  /** `share` is the part of the view that stays above the element. */
  scrollTo(goal, share) {
    const frame = this.element.getBoundingClientRect();
    this.element.scrollTop += goal.getBoundingClientRect().top - frame.top - frame.height * share;
  }
}
