// Commits, a document's versions, and two versions side by side.
import {counted, h, number, select, size, table} from './dom.js';
import {address, api, breadcrumb, go, pager, paging} from './site.js';

const PAGE = 50;

/** Above this many pairs of words, a change is marked as a whole. */
const MOST_PAIRS = 1e6;

const time = row => h('time', {datetime: row.time}, row.time.replace('T', ' ').replace(/:\d\dZ$/, ' UTC'));

const message = row => [row.message, ...row.tags.map(at => h('a.tag-name', {href: address({at})}, at))];

function commitCells(row) {
  const changed = address({view: 'documents', changed: 1, at: row.commit});
  return [
    number(row.commit), time(row), message(row),
    row.changed > 0 ? h('a', {href: changed}, row.changes) : row.changes,
    h('a', {href: address({at: row.commit})}, 'Search as of this'),
  ];
}

function versionCells(doc, row, earlier) {
  return [
    h('a', {href: address({doc, version: row.version})}, `Version ${row.version}`), time(row),
    [...message(row), row.removed_in && ` (removed in commit ${row.removed_in})`], size(row.bytes),
    earlier &&
      h('a', {href: address({view: 'diff', doc, from: earlier.version, to: row.version})}, 'Changes'),
  ];
}

function comparison(doc, versions, from, to) {
  const options = [...new Set([...versions, from, to])].sort((a, b) => b - a).map(n => [n, String(n)]);
  const [older, newer] = [select('from', options, from), select('to', options, to)];
  const compare = event => {
    event.preventDefault();
    go(address({view: 'diff', doc, from: older.value, to: newer.value}));
  };
  return h('form.controls', {onsubmit: compare}, h('label', {}, 'From ', older), h('label', {}, 'to ', newer),
    h('button', {}, 'Compare'));
}

async function recentVersions(doc) {
  return (await api('log', {doc, reverse: 1, limit: 1000})).rows.map(row => row.version);
}

export async function historyView(here) {
  const {doc} = here;
  // One more than is shown, as the last row links to its changes against the next.
  const {total, rows} = await api('log', {doc, reverse: 1, ...paging(here, PAGE), limit: PAGE + 1});
  const shown = rows.slice(0, PAGE);
  const content = doc ? [
    h('div.bar', {}, h('h1', {}, `${counted(total, 'version')} of ${doc}`),
      rows.length > 1 && comparison(doc, await recentVersions(doc), rows[1].version, rows[0].version)),
    table(['Version', 'Time', 'Message', 'Size', ''],
      shown.map((row, i) => versionCells(doc, row, rows[i + 1]))),
  ] : [
    h('div.bar', {}, h('h1', {}, counted(total, 'commit'))),
    table(['Commit', 'Time', 'Message', 'Documents', ''], shown.map(commitCells)),
  ];
  return {title: doc ? `History of ${doc}` : 'History', content: [...content, pager(here, total, PAGE)]};
}

/** For each of two lists, the places that are in their longest common subsequence. */
function commonPlaces(a, b) {
  const common = [new Set(), new Set()];
  if (a.length * b.length > MOST_PAIRS) return common;
  const longest = Array.from({length: a.length + 1}, () => new Uint16Array(b.length + 1));
  for (let i = a.length - 1; i >= 0; --i) {
    for (let j = b.length - 1; j >= 0; --j) {
      longest[i][j] =
        a[i] === b[j] ? longest[i + 1][j + 1] + 1 : Math.max(longest[i + 1][j], longest[i][j + 1]);
    }
  }
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    if (a[i] === b[j]) {
      common[0].add(i++);
      common[1].add(j++);
    } else if (longest[i + 1][j] >= longest[i][j + 1]) {
      ++i;
    } else {
      ++j;
    }
  }
  return common;
}

function sides(row) {
  const words = [row.before, row.after].map(text => text.match(/[\p{L}\p{M}\p{N}]+ ?|\s+|[^]/gu) || []);
  const common = commonPlaces(...words.map(list => list.map(word => word.trim())));
  return ['del', 'ins'].map((tag, side) => {
    const element = h(words[side].length > 0 ? `pre.${tag}` : 'pre', {});
    words[side].forEach((word, i) => element.append(common[side].has(i) ? word : h(tag, {}, word)));
    return element;
  });
}

export async function diffView(here) {
  const {doc, from, to} = here;
  const [{total, rows}, versions] =
    await Promise.all([api('diff', {doc, from, to, ...paging(here, PAGE)}), recentVersions(doc)]);
  const changes = rows.map(row => h('section.change', {},
    h('div.toolbar', {},
      breadcrumb({doc, version: row.change === 'deleted' ? from : to}, row.path, row.label),
      h('span.tag-name', {}, row.change, row.truncated && ', shortened')),
    h('div.sides', {}, sides(row))));
  return {title: `Changes to ${doc}`, content: [
    h('div.bar', {}, h('h1', {}, `${counted(total, 'change')} to ${doc}`),
      comparison(doc, versions, Number(from), Number(to))),
    h('div.sides.summary', {},
      [from, to].map(version => h('a', {href: address({doc, version})}, `Version ${version}`))),
    ...changes, pager(here, total, PAGE),
  ]};
}
