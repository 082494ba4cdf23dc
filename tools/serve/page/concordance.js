// Every match of some words, each in a line with its context.
import {indexColumns, titleOf} from './columns.js';
import {choice, csvButton, elementsEntry, filterChips, notices, sortChoice} from './controls.js';
import {h, number, problem, shortened, table, tableRow} from './dom.js';
import {withFacets} from './facets.js';
import {nothingFound} from './hits.js';
import {withoutTags} from './html.js';
import {address, fillList, isXPath} from './site.js';

const PAGE = 50;
const CONTEXTS = [['4', '4 words'], ['', '8 words'], ['16', '16 words']];
const ORDERS = [['', 'document order'], ['left', 'words on the left'], ['right', 'words on the right']];

function line(here, row) {
  const [left, match, right] = withoutTags([row.left, row.match, row.right]);
  const title = titleOf(row) || row.doc;
  const opened = address({doc: row.doc, label: row.label, q: here.q, as: here.as, in: here.in});
  return tableRow([
    h('td.left', {title: left}, h('bdi', {}, left)),
    h('td.right', {title: right}, h('a', {href: opened}, h('mark', {}, match)),
      !/^[.,;:!?)\]’”]/.test(right) && ' ', h('bdi', {}, right)),
    h('td.origin', {title: title}, shortened(title, 80)),
  ]);
}

export async function concordanceView(here) {
  if (!here.q || isXPath(here)) {
    return {title: 'Concordance', content: h('p.empty', {},
      'Type a word or a "phrase" above, to see each use of it in its context.')};
  }
  const columns = await indexColumns();
  const values = {q: here.q, in: here.in, filter: here.filter};
  const ordered = {...values, sort: here.sort, context: here.context};
  const body = h('tbody', {});
  const answer = await fillList(body, 'kwic', {...ordered, fields: 'doc,label,title,left,match,right'}, PAGE,
    row => line(here, row)).catch(error => ({error}));
  const summary = answer.error ? 'No answer' :
    `${number(answer.total)} ${answer.total === 1 ? 'match' : 'matches'}`;
  const content = [
    h('div.bar', {}, h('h1', {}, summary), h('div.controls', {},
      elementsEntry('In', here, 'all text'), choice('Context', 'context', CONTEXTS, here.context),
      sortChoice(here, columns, ORDERS), answer.total > 0 && csvButton('kwic', ordered))),
    filterChips(here),
    answer.error ? problem(answer.error) : [
      ...notices(answer),
      answer.total === 0 ? nothingFound(here) :
        h('div.concordance', {}, table(['Before', 'Match and after', 'Document'], body)),
      answer.more,
    ],
  ];
  const hasFacets = answer.total > 0 || (!answer.error && here.filter.length > 0);
  return {title: `Uses of ${here.q}`, summary, layout: 'faceted',
    ...withFacets(content, hasFacets ? columns : [], 'kwic', values)};
}
