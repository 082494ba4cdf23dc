// What the index holds: the first page, and the list of documents.
import {indexColumns, titleOf} from './columns.js';
import {entry} from './controls.js';
import {counted, h, number, shortened, size, table, tableRow} from './dom.js';
import {withFacets} from './facets.js';
import {address, api, fillList} from './site.js';

const PAGE = 50;

const EXAMPLES = [
  ['river bank', 'either word; the best matches come first'],
  ['+river -bank', 'with the first word, and without the second'],
  ['"river bank"', 'a phrase; add ~5 for words near each other'],
  ['riv*  rivver~1', 'a word’s beginning; a word with one letter wrong'],
  ['title:river', 'a word inside an element'],
  ['year:[1990 TO 1999]', 'numbers or dates in an element'],
  ['//title', 'XPath, over all documents at once'],
  ["//p[. contains text 'river']", 'XPath with words'],
];

export async function homeView() {
  const [{total, commit}, columns] = await Promise.all([api('documents', {limit: 1}), indexColumns()]);
  const examples = EXAMPLES.map(([query, meaning]) => tableRow([h('code', {}, query), meaning]));
  const content = [
    h('h1.welcome', {}, `Search ${counted(total, 'document')}`),
    h('p.summary', {}, `This is commit ${number(commit)}. Type above, or look through the `,
      h('a', {href: address({view: 'documents'})}, 'documents'), ' or their ',
      h('a', {href: address({view: 'structure'})}, 'structure'), '.'),
    table(['Type', 'to find'], h('tbody', {}, examples)),
    h('p.summary', {}, 'The key ', h('code', {}, '/'), ' goes to the search box.'),
  ];
  return withFacets(content, columns, 'query', {q: '/*', filter: []});
}

/** A glob for the names that hold `part`, in any letter case. */
function globOf(part) {
  return `*${part.replace(/[a-z]/gi, letter => `[${letter.toLowerCase()}${letter.toUpperCase()}]`)}*`;
}

const lastChange = ({doc, version}) => address({view: 'diff', doc, from: version - 1, to: version});

export async function documentsView(here) {
  const {changed} = here;
  const body = h('tbody', {});
  const values = {doc: here.name && globOf(here.name), changed, fields: 'doc,title,version,bytes'};
  const {total, more} = await fillList(body, 'documents', values, PAGE, row => tableRow([
    h('a', {href: address({doc: row.doc})}, row.doc),
    shortened(titleOf(row), 160),
    h('a', {href: address({view: 'history', doc: row.doc}), 'aria-label': `Version ${row.version}`},
      number(row.version)),
    h('td.number', {}, size(row.bytes)),
    row.version > 1 && h('a', {href: lastChange(row)}, 'Changes'),
  ]));
  const summary = counted(total, changed ? 'changed document' : 'document');
  return {title: 'Documents', summary, content: [
    h('div.bar', {}, h('h1', {}, summary),
      h('div.controls', {}, entry('Name has', {type: 'search', name: 'name', value: here.name}))),
    table(['Name', 'Title', 'Version', h('th.number', {scope: 'col'}, 'Size'),
      h('span.spoken', {}, 'Changes')], body),
    more,
  ]};
}
