// Results of words or of XPath.
import {counted, h, problem, select, squeezed} from './dom.js';
import {marker, snippetParts, wordsOfXPath} from './marks.js';
import {address, api, breadcrumb, go, pager, paging} from './site.js';

const PAGE = 10;
const PREVIEW_CHARACTERS = 320;

/** XPath begins with a path from the top, with a function's name and its bracket, or with a predicate. */
export function isXPath(here) {
  return here.as ? here.as === 'xpath' : /^[\s(]*(\.?\/|[a-z][a-z-]+\(|[\w:/*-]+\[)/.test(here.q);
}

/** The start of a node's text, or the stretch around the first of `words`. */
function excerpt(row, words) {
  const mark = marker(words);
  const text = Array.from(squeezed(row.text));
  const [before, first] = mark(text.join(''));
  const begin = first ? Math.max(Array.from(before).length - PREVIEW_CHARACTERS / 4, 0) : 0;
  const end = begin + PREVIEW_CHARACTERS;
  const goesOn = row.truncated || text.length > end;
  return [begin > 0 && '…', ...mark(text.slice(begin, end).join('')), goesOn && '…'];
}

function preview(here, row) {
  if ('snippet' in row) return snippetParts(row).map((part, i) => (i % 2 ? h('mark', {}, part) : part));
  return row.text.trim() ? excerpt(row, wordsOfXPath(here.q)) : h('span.aside', {}, 'No text');
}

function result(here, row) {
  if ('value' in row) return h('li.value', {}, String(row.value));
  // The text view has only what stands between tags.
  const isInText = 'snippet' in row || (/^(element|text|document)$/.test(row.kind) && row.text.trim());
  const target = {doc: row.doc, q: here.q, as: here.as, in: here.in, focused: here.focused};
  const opened = {...target, label: row.passage || row.label, show: !isInText && 'source'};
  return h('li.hit', {},
    h('div.heading', {}, h('a.name', {href: address(opened)}, row.doc),
      'score' in row && h('span.score', {title: 'Score'}, row.score.toFixed(2))),
    breadcrumb(target, row.path, row.label),
    h('p.snippet', {dir: 'auto'}, preview(here, row)));
}

/** Offers the commonest element names, once somebody asks. */
async function suggestNames(list) {
  const counts = new Map();
  for (const {path, count} of (await api('paths', {limit: 1000})).rows) {
    const name = path.slice(path.lastIndexOf('/') + 1);
    if (!name.startsWith('@')) counts.set(name, count + (counts.get(name) || 0));
  }
  const names = [...counts.keys()].sort((a, b) => counts.get(b) - counts.get(a));
  list.replaceChildren(...names.map(name => h('option', {value: `//${name}`})));
}

function rankChoice(here) {
  const choice = select('rank', [['', 'documents'], ['focused', 'best passages'], ['in', 'these elements:']],
    here.in ? 'in' : here.focused && 'focused');
  const names = h('datalist', {id: 'names'});
  const elements = h('input', {
    name: 'in', value: here.in, list: 'names', placeholder: '//p', hidden: !here.in, autocapitalize: 'off',
    'aria-label': 'Elements to rank: a name, or XPath',
  });
  const apply = event => {
    event.preventDefault();
    const xpath = choice.value === 'in' && elements.value.trim().replace(/^[^/([]+$/, '//$&');
    go(address({q: here.q, as: here.as, in: xpath, focused: choice.value === 'focused' && 1}));
  };
  elements.addEventListener('focus', () => suggestNames(names).catch(() => names.remove()), {once: true});
  choice.addEventListener('change', event => {
    elements.hidden = choice.value !== 'in';
    if (elements.hidden) apply(event);
    else elements.focus();
  });
  return h('form.controls', {onsubmit: apply}, h('label', {}, 'Rank ', choice), elements, names);
}

function outcome(here, answer) {
  return [
    (answer.hints || []).map(hint => h('p.notice', {}, hint)),
    answer.total === 0 && h('p.empty', {}, 'Nothing matches.'),
    h('ol.results', {}, answer.rows.map(row => result(here, row))),
    pager(here, answer.total, PAGE),
  ].flat();
}

export async function searchView(here) {
  const xpath = isXPath(here);
  const asked = {q: here.q, ...paging(here, PAGE)};
  const ranking = {in: here.in, focused: here.focused, model: here.in || here.focused ? 'context' : 'bm25'};
  const request = xpath ? api('query', asked) : api('search', {...asked, ...ranking});
  const [summary, content] = await request.then(
    answer => [
      [h('b', {}, counted(answer.total, 'result')), ` in ${answer.milliseconds.toFixed(1)} ms · `],
      outcome(here, answer),
    ],
    error => [[], [problem(error)]]);
  const other = h('a', {href: address({q: here.q, as: xpath ? 'words' : 'xpath'})},
    xpath ? 'Read as words' : 'Read as XPath');
  const bar = h('div.bar', {}, h('p.summary', {role: 'status'}, summary, other), !xpath && rankChoice(here));
  return {title: here.q, content: [bar, ...content]};
}
