// Two ways around a document: the outline of its headings, and the tree of its elements.
import {h, number, problem, shortened, squeezed} from './dom.js';
import {api, lineage} from './site.js';
import {linkOf, Tree} from './tree.js';

/** The tree of a very deep element starts this far above it. */
const MOST_LEVELS = 40;

const MOST_HEADINGS = 1000;

/** An outline takes a look at every element, so a larger document has only its tree. */
const MOST_OUTLINED_BYTES = 32e6;

/** Unfolds the tree down to an element, and gives its link. */
async function unfoldTo(tree, label) {
  const all = lineage(label);
  const labels = all.slice(-MOST_LEVELS);
  const above = all.length > labels.length ? {label: all[all.length - labels.length - 1]} : null;
  let items = await tree.start(above, labels[0]);
  let item = null;
  for (const [i, wanted] of labels.entries()) {
    item = items.find(each => linkOf(each).dataset.label === wanted);
    if (!item) return null;
    if (linkOf(item).hasAttribute('aria-expanded')) items = await tree.unfold(item, labels[i + 1]);
  }
  tree.select(linkOf(item));
  return linkOf(item);
}

export class Contents {
  /** `link(label, ...content)` makes the link to an element. */
  constructor(target, link) {
    Object.assign(this, {target, link, outline: {rows: []}, body: h('div.contents', {})});
    this.element = h('aside', {'aria-label': 'Contents'}, this.body);
  }

  async start(label, bytes) {
    this.label = label;
    if (bytes <= MOST_OUTLINED_BYTES)
      this.outline = await api('outline', {...this.target, limit: MOST_HEADINGS}).catch(() => this.outline);
    if (this.outline.rows.length < 2) return this.showTree();
    const tabs = [['Outline', () => this.showOutline()], ['Elements', () => this.showTree()]]
      .map(([text, show], i) => h('button.quiet', {
        type: 'button', 'aria-pressed': String(i === 0),
        onclick: async () => {
          tabs.forEach((tab, at) => tab.setAttribute('aria-pressed', at === i));
          await show();
          this.scrollToPlace();
        },
      }, text));
    this.element.prepend(h('div.switch', {}, tabs));
    return this.showOutline();
  }

  showOutline() {
    const {rows, total} = this.outline;
    this.body.replaceChildren(h('ol.outline', {}, rows.map(({label, depth, heading}) => {
      const item = h('li', {'aria-level': depth}, this.link(label, shortened(squeezed(heading), 120)));
      item.style.setProperty('--depth', Math.min(depth - 1, 6));
      return item;
    }), total > rows.length && h('li.aside', {}, `${number(total - rows.length)} more are under Elements.`)));
    this.follow(this.label);
  }

  async showTree() {
    const tree = new Tree({
      children: (row, page) => api('children', {...this.target, label: row && row.label, ...page}),
      hasChildren: row => row.ccount > 0,
      link: ({label, name, text}) => {
        const link =
          this.link(label, h('span.element', {}, name), ' ', h('span.preview', {}, squeezed(text)));
        link.addEventListener('click', () => tree.select(link));
        return link;
      },
    }, 'Elements');
    this.body.replaceChildren(await unfoldTo(tree, this.label).then(() => tree.element, problem));
  }

  hasChoices() {
    return this.body.querySelectorAll('a, .problem').length !== 1;
  }

  /** Marks the innermost section around an element. */
  follow(label) {
    this.label = label;
    const links = [...this.body.querySelectorAll('.outline a')];
    const around = new Set(lineage(label));
    const innermost = links.filter(link => around.has(link.dataset.label)).pop();
    for (const link of links) link.setAttribute('aria-current', link === innermost);
  }

  scrollToPlace(block = 'center') {
    const link = this.body.querySelector('[aria-selected], [aria-current=true]');
    if (link) link.scrollIntoView({block});
  }
}
