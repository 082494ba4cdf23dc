// The tree of the paths that occur in the index.
import {counted, h, number} from './dom.js';
import {address, api} from './site.js';
import {linkOf, Tree} from './tree.js';

const MOST_ROOTS_UNFOLDED = 3;

/** `link(row, ...content)` makes a path's link. The tree comes unfolded down to `path`, or at its roots. */
export async function pathTree(link, path) {
  const tree = new Tree({
    children: (row, page) => api('paths', {under: row ? row.path : '/', ...page}),
    hasChildren: row => !row.leaf,
    link: row => {
      const name = row.path.slice(row.path.lastIndexOf('/') + 1);
      const made = link(row, h(name.startsWith('@') ? 'span.attribute' : 'span.element', {}, name), ' ',
        h('span.count', {}, number(row.count)));
      made.title = `${row.path} ${row.namespace}`.trim();
      made.dataset.path = row.path;
      return made;
    },
  }, 'Paths');
  const folds = item => linkOf(item).hasAttribute('aria-expanded');
  const isOnTheWay = item => `${path}/`.startsWith(`${linkOf(item).dataset.path}/`);
  let items = (await tree.start(null)).filter(folds);
  if (!path && items.length <= MOST_ROOTS_UNFOLDED) await Promise.all(items.map(root => tree.unfold(root)));
  while (items.some(isOnTheWay)) items = (await tree.unfold(items.find(isOnTheWay))).filter(folds);
  return tree.element;
}

export async function structureView() {
  const [{value: elements}] = (await api('query', {q: 'count(//*)'})).rows;
  const tree = await pathTree((row, ...content) => {
    // Counts span many powers of ten, so the bars are logarithmic.
    const bar = h('span', {});
    bar.style.width = `${Math.min(100 * Math.log1p(row.count) / Math.log1p(elements), 100)}%`;
    return h('a', {href: address({q: row.path})}, content, h('span.meter', {}, bar));
  });
  return {title: 'Structure', content: [
    h('div.bar', {}, h('h1', {}, counted(elements, 'element')),
      h('p.summary', {}, 'Choose a path to see what is there, or ',
        h('a', {href: address({view: 'table'})}, 'make a table'), '.')),
    h('div.card', {}, tree),
  ]};
}
