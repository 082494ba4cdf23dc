// Word lists: the commonest words, or those that stand near the words in the search box.
import {indexColumns} from './columns.js';
import {choice, csvButton, elementsEntry, entry, filterChips, notices} from './controls.js';
import {h, number, problem, table, tableRow} from './dom.js';
import {withFacets} from './facets.js';
import {address, changed, fillList, isXPath} from './site.js';

const PAGE = 50;
const WORDS_IN_FILE = 10000;
const WINDOWS = [['1', '1 word'], ['3', '3 words'], ['', '5 words'], ['10', '10 words']];

/** A word's link shows its uses; near one word, only those where both stand together. */
function usesOf(here, near, word) {
  const isPair = near && /^[\p{L}\p{M}\p{N}]+$/u.test(near);
  const q = isPair ? `"${near} ${word}"~${Number(here.window || 5) + 1}` :
    `"${word.replace(/["\\]/g, '\\$&')}"`;
  return address({view: 'concordance', q, in: here.in, filter: here.filter});
}

export async function wordsView(here) {
  const near = !isXPath(here) && here.q;
  const scope = isXPath(here) ? here.q : here.in;
  const values = {near, window: near && here.window, in: scope, prefix: here.prefix, filter: here.filter};
  const measure = row => (near ? row.score : row.count);
  const body = h('tbody', {});
  let greatest = null;
  const line = row => {
    if (greatest === null) greatest = measure(row);
    const bar = h('span', {});
    bar.style.width = `${Math.max(100 * measure(row) / greatest, 0)}%`;
    return tableRow([h('a', {href: usesOf({...here, in: scope}, near, row.word), dir: 'auto'}, row.word),
      ...[number(row.count), number(row.documents), near && row.score.toFixed(2)].filter(Boolean)
        .map(text => h('td.number', {}, text)),
      h('td.measure', {}, h('div.meter', {}, bar))]);
  };
  const [answer, columns] = await Promise.all([
    fillList(body, 'words', values, PAGE, line).catch(error => ({error})), indexColumns()]);

  const title = near ? `Words near ${near}` : 'The commonest words';
  const isEmpty = !answer.error && answer.rows.length === 0;
  const summary = answer.error ? 'No answer' : title;
  const headings = ['Count', 'Documents', near && 'logDice'].filter(Boolean)
    .map(text => h('th.number', {scope: 'col'}, text));
  const content = [
    h('div.bar', {},
      h('div.summary', {}, h('h1', {}, summary),
        Boolean(near) && [' · ', h('a', {href: changed({q: '', window: ''})}, 'All words')]),
      h('div.controls', {}, entry('Starting with', {name: 'prefix', value: here.prefix, size: 8}),
        !isXPath(here) && elementsEntry('In', here, 'all text'),
        Boolean(near) && choice('Within', 'window', WINDOWS, here.window),
        !answer.error && !isEmpty && csvButton('words', {...values, limit: WORDS_IN_FILE}))),
    filterChips(here),
    answer.error ? problem(answer.error) : [
      ...notices(answer),
      isEmpty ? h('p.empty', {}, 'There are no such words.') :
        table(['Word', ...headings, h('span.spoken', {}, 'Share')], body),
      answer.more,
    ],
  ];
  // Words have no facets of their own, so these count the documents that the list comes from.
  const [name, q] = near ? ['search', near] : ['query', '/*'];
  return {title, summary,
    ...withFacets(content, answer.error ? [] : columns, name, {q, filter: here.filter})};
}
