// Commits, a document's versions, and the commits at which some words came or went.
import {entry} from './controls.js';
import {counted, day, h, number, problem, select, size, table, tableRow} from './dom.js';
import {address, api, fillList, go} from './site.js';

const PAGE = 50;

const message = ({message: text, tags = []}) =>
  [text, ...tags.map(at => h('a.tag-name', {href: address({at})}, at))];

const changesLink = (doc, from, to) =>
  h('a', {href: address({view: 'diff', doc, from, to}), 'aria-label': `Changes in version ${to}`}, 'Changes');

const COMMITS = {
  noun: 'commit',
  headings: ['Date', 'Commit', 'Message', 'Documents'],
  cells: (doc, row) => [
    day(row.time), number(row.commit), message(row),
    row.changed > 0 ? h('a', {href: address({view: 'documents', changed: 1, at: row.commit})}, row.changes) :
      row.changes,
    h('a', {href: address({at: row.commit})}, 'Search as of this'),
  ],
};

const VERSIONS = {
  noun: 'version',
  headings: ['Date', 'Version', 'Message', 'Size'],
  cells: (doc, row, earlier) => [
    day(row.time), h('a.whole', {href: address({doc, version: row.version})}, `Version ${row.version}`),
    [...message(row), row.removed_in && ` (removed in commit ${row.removed_in})`],
    h('span.whole', {}, size(row.bytes)), earlier && changesLink(doc, earlier.version, row.version),
  ],
};

const MATCHES = {
  noun: 'change',
  headings: ['Date', 'Document', 'Message', 'Matches'],
  cells: (doc, row) => [
    day(row.time),
    row.version ? h('a', {href: address({doc: row.doc, version: row.version})}, row.doc) : row.doc,
    message(row), h(row.after > row.before ? 'ins.whole' : 'del.whole', {}, `${row.before} → ${row.after}`),
    row.version > 1 && changesLink(row.doc, row.version - 1, row.version),
  ],
};

/** The rows of a document's log, the newest first. */
export const recentVersions = async doc => (await api('log', {doc, reverse: 1, limit: 1000})).rows;

export function comparison(doc, versions, from, to) {
  const days = new Map(versions.map(row => [row.version, row.time.slice(0, 10)]));
  const options = [...new Set([...days.keys(), from, to])].sort((a, b) => b - a)
    .map(version => [version, days.has(version) ? `${version} (${days.get(version)})` : String(version)]);
  const [older, newer] = [select('from', options, from), select('to', options, to)];
  const compare = event => {
    event.preventDefault();
    go(address({view: 'diff', doc, from: older.value, to: newer.value}));
  };
  return h('form.controls', {onsubmit: compare}, h('label', {}, 'From ', older), h('label', {}, 'to ', newer),
    h('button', {name: 'compare'}, 'Compare'));
}

export async function historyView(here) {
  const {doc, search} = here;
  const kind = search ? MATCHES : (doc && VERSIONS) || COMMITS;
  const body = h('tbody', {});
  const [answer, versions] = await Promise.all([
    fillList(body, 'log', {doc, search, reverse: 1}, PAGE,
      (row, next) => tableRow(kind.cells(doc, row, next))).catch(error => ({error})),
    doc ? recentVersions(doc) : [],
  ]);
  const subject = [search && `to the matches of ${search}`, doc && `${search ? 'in' : 'of'} ${doc}`];
  const summary =
    answer.error ? 'History' : [counted(answer.total, kind.noun), ...subject].filter(Boolean).join(' ');
  return {title: doc ? `History of ${doc}` : 'History', summary, content: [
    h('div.bar', {}, h('h1', {}, summary),
      versions.length > 1 && comparison(doc, versions, versions[1].version, versions[0].version)),
    h('div.controls', {},
      entry('When did words come or go?',
        {type: 'search', name: 'search', value: search, placeholder: 'a word, or "a phrase"'}),
      doc ? h('a', {href: address({doc, show: 'blame'})}, 'Blame') :
        entry('Read the index as of', {name: 'at', value: here.at, placeholder: '2004-12-31', size: 10})),
    answer.error ? problem(answer.error) : table([...kind.headings, h('span.spoken', {}, 'Links')], body),
    answer.more,
  ]};
}
