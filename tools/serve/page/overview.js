// What the index holds: the first page, the list of documents, and the tree of paths.
import {counted, h, number, size, table} from './dom.js';
import {address, api, go, pager, paging} from './site.js';
import {Tree} from './tree.js';

const PAGE = 50;

const EXAMPLES = [
  ['river bank', 'either word; the best matches come first'],
  ['+river -bank', 'with the first word, and without the second'],
  ['"river bank"', 'a phrase; add ~5 for words near each other'],
  ['riv*  rivver~1', 'a word’s beginning; a word with one letter wrong'],
  ['title:river', 'a word inside an element'],
  ['//title', 'XPath, over all documents at once'],
  ["//p[. contains text 'river']", 'XPath with words'],
];

export async function homeView() {
  const {total, commit} = await api('documents', {limit: 1});
  return {content: [
    h('h1.welcome', {}, `Search ${counted(total, 'document')}`),
    h('p.summary', {}, `This is commit ${number(commit)}. Type above, or look through the `,
      h('a', {href: address({view: 'documents'})}, 'documents'), ' or their ',
      h('a', {href: address({view: 'structure'})}, 'structure'), '.'),
    table(['Type', 'to find'], EXAMPLES.map(([query, meaning]) => [h('code', {}, query), meaning])),
    h('p.summary', {}, 'The key ', h('code', {}, '/'), ' goes to the search box.'),
  ]};
}

/** A glob for the names that hold `part`, in any letter case. */
function globOf(part) {
  return `*${part.replace(/[a-z]/gi, letter => `[${letter.toLowerCase()}${letter.toUpperCase()}]`)}*`;
}

const lastChange = ({doc, version}) => address({view: 'diff', doc, from: version - 1, to: version});

export async function documentsView(here) {
  const {changed} = here;
  const doc = here.name && globOf(here.name);
  const {total, rows} = await api('documents', {doc, changed, ...paging(here, PAGE)});
  const name =
    h('input', {type: 'search', value: here.name, placeholder: 'Part of a name', 'aria-label': 'Name'});
  const filter = event => {
    event.preventDefault();
    go(address({view: 'documents', name: name.value, changed}));
  };
  return {title: 'Documents', content: [
    h('div.bar', {}, h('h1', {}, counted(total, changed ? 'changed document' : 'document')),
      h('form.controls', {onsubmit: filter}, name)),
    table(['Name', 'Version', 'Size', ''], rows.map(row => [
      h('a', {href: address({doc: row.doc})}, row.doc),
      h('a', {href: address({view: 'history', doc: row.doc})}, number(row.version)),
      size(row.bytes),
      row.version > 1 && h('a', {href: lastChange(row)}, 'Changes'),
    ])),
    pager(here, total, PAGE),
  ]};
}

/** Counts span many powers of ten, so the bars are logarithmic. */
function pathLink(row, greatest) {
  const name = row.path.slice(row.path.lastIndexOf('/') + 1);
  const bar = h('span', {});
  bar.style.width = `${Math.min(100 * Math.log1p(row.count) / Math.log1p(greatest), 100)}%`;
  return h('a', {href: address({q: row.path}), title: `${row.path} ${row.namespace}`.trim()},
    h(name.startsWith('@') ? 'span.attribute' : 'span.element', {}, name),
    h('span.count', {}, number(row.count)), h('span.meter', {}, bar));
}

export async function structureView() {
  const [{value: elements}] = (await api('query', {q: 'count(//*)'})).rows;
  const tree = new Tree({
    children: (row, page) => api('paths', {under: row ? row.path : '/', ...page}),
    hasChildren: row => !row.leaf,
    link: row => pathLink(row, elements),
  }, 'Paths');
  const roots = await tree.start(null);
  const folded = roots.filter(root => root.querySelector('[aria-expanded]'));
  if (folded.length <= 3) await Promise.all(folded.map(root => tree.unfold(root)));
  return {title: 'Structure', content: [
    h('div.bar', {}, h('h1', {}, counted(elements, 'element')),
      h('p.summary', {}, 'Choose a path to see what is there.')),
    h('div.card', {}, tree.element),
  ]};
}
