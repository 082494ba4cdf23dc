// The results of words or of XPath, beside their facets.
import {columnLine, indexColumns, titleOf} from './columns.js';
import {elementsEntry, filterChips, notices, sortChoice} from './controls.js';
import {counted, h, problem, select, shortened, squeezed} from './dom.js';
import {withFacets} from './facets.js';
import {withoutTags} from './html.js';
import {marked, marker, snippetParts, wordsOfXPath} from './marks.js';
import {address, breadcrumb, changed, fillList, go, isXPath} from './site.js';

const PAGE = 10;
const PREVIEW_CHARACTERS = 320;
const TITLE_CHARACTERS = 240;

/** The route that answers an address's question, and its values. With no query, that is every document. */
export function questionOf(here) {
  const {q, filter} = here;
  if (!q || isXPath(here)) return {name: 'query', values: {q: q || here.in || '/*', filter}};
  const model = Boolean(here.in || here.focused) && 'context';
  return {name: 'search', values: {q, in: here.in, focused: here.focused, model, filter}};
}

/** The start of a node's text, or the stretch around the first of `words`. */
function excerpt(row, words) {
  const mark = marker(words);
  const text = Array.from(withoutTags([squeezed(row.text)])[0]);
  const [before, first] = mark(text.join(''));
  const begin = first ? Math.max(Array.from(before).length - PREVIEW_CHARACTERS / 4, 0) : 0;
  const end = begin + PREVIEW_CHARACTERS;
  const goesOn = row.truncated || text.length > end;
  return [begin > 0 && '…', ...mark(text.slice(begin, end).join('')), goesOn && '…'];
}

function preview(here, row) {
  if ('snippet' in row) return marked(withoutTags(snippetParts(row)));
  return row.text.trim() ? excerpt(row, wordsOfXPath(here.q)) : h('span.aside', {}, 'No text');
}

function result(here, columns, row) {
  if (!('doc' in row)) return h('li.value', {}, String(row.value));
  const target = {doc: row.doc, q: here.q, as: here.as, in: here.in, focused: here.focused};
  const isInText = /^(element|text|document)$/.test(row.kind);
  const opened = {...target, label: row.passage || row.label, show: !isInText && 'source'};
  const words = 'snippet' in row ? snippetParts(row).filter((part, i) => i % 2) : [];
  const title = titleOf(row);
  const headings = row.headings.map(squeezed).filter(heading => heading !== title).slice(-3);
  const section = headings.length > 0 &&
    h('div.crumbs.headings', {title: row.path}, headings.map(text => h('span', {}, shortened(text, 70))));
  // Whoever writes XPath wants to see the path. Others need it only where no heading tells the place.
  const showsPath = (!section || !('snippet' in row)) && (row.label !== '/' || row.kind !== 'element');
  return h('li.hit', {},
    h('div.heading', {},
      h('h2', {dir: 'auto'}, h('a.name', {href: address(opened)},
        marker(words)(shortened(title || row.doc, TITLE_CHARACTERS)))),
      'score' in row && h('span.score', {title: 'Score'}, row.score.toFixed(2))),
    columnLine(columns, row),
    Boolean(here.q) && h('p.snippet', {dir: 'auto'}, preview(here, row)),
    h('div.where', {}, Boolean(title) && h('span.doc', {}, row.doc), section,
      showsPath && breadcrumb(target, row.path, row.label)));
}

function rankChoice(here) {
  const choice = select('rank', [['', 'documents'], ['focused', 'best passages'], ['in', 'elements']],
    here.in ? 'in' : here.focused && 'focused');
  const elements = elementsEntry(h('span.spoken', {}, 'Elements to rank: a name, or XPath'), here, '//p');
  elements.hidden = !here.in;
  choice.addEventListener('change', () => {
    elements.hidden = choice.value !== 'in';
    if (elements.hidden) go(changed({in: '', focused: choice.value === 'focused' && 1}));
    else elements.elements.in.focus();
  });
  return [h('label', {}, 'Rank ', choice), elements];
}

export function nothingFound(here) {
  return h('p.empty', {}, 'Nothing matches', Boolean(here.q) && [' ', h('b', {}, here.q)], '.',
    here.filter.length > 0 && [' ', h('a', {href: changed({filter: []})}, 'Try without the filters')]);
}

/** XPath may give values, which have no fields to ask for. Only the server can tell, by refusing. */
function listResults(list, here, columns, {name, values}) {
  const own = name === 'search' ? 'score,snippet,matches,passage' : here.q && 'text,truncated';
  const fields = ['doc,label,path,kind,title,headings', own, ...columns.map(column => column.name)];
  const fill = more => fillList(list, name, {...values, ...more}, PAGE, row => result(here, columns, row));
  return fill({fields, sort: here.sort}).catch(error => {
    if (name === 'query' && /only nodes|no field 'doc'/.test(error.message)) return fill({});
    throw error;
  });
}

export async function hitsView(here) {
  const columns = await indexColumns();
  const question = questionOf(here);
  const isWords = question.name === 'search';
  const list = h('ol.results', {});
  const answer = await listResults(list, here, columns, question).catch(error => ({error}));

  const hasNodes = !answer.error && !list.querySelector('.value');
  const summary = answer.error ? '' : counted(answer.total, 'result');
  const content = [
    h('div.bar', {},
      h('div.summary', {}, h('h1', {}, summary || 'No answer'),
        !answer.error && ` in ${answer.milliseconds.toFixed(1)} ms`,
        Boolean(here.q) && [' · ', h('a', {href: address({q: here.q, as: isWords ? 'xpath' : 'words'})},
          isWords ? 'Read as XPath' : 'Read as words')]),
      h('div.controls', {}, isWords && rankChoice(here),
        (hasNodes || Boolean(here.sort)) && sortChoice(here, columns,
          [['', isWords ? 'relevance' : 'document order'], ['title', 'title, A to Z']]))),
    filterChips(here),
    answer.error ? problem(answer.error) :
      [...notices(answer), answer.total === 0 && nothingFound(here), list, answer.more],
  ];
  const hasFacets = hasNodes && (answer.total > 0 || here.filter.length > 0);
  return {
    title: here.q || 'Documents', summary,
    ...withFacets(content, hasFacets ? columns : [], question.name, question.values),
  };
}
