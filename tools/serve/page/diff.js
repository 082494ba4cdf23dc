// What changed between two versions: each change with its words marked, and long unchanged runs folded.
import {counted, day, h} from './dom.js';
import {comparison, recentVersions} from './history.js';
import {address, breadcrumb, fillList} from './site.js';

const PAGE = 50;

/** Above this many pairs of words, a change is marked as a whole. */
const MOST_PAIRS = 4e6;

/** In words and signs: what stays on either side of a change, and the least that is worth folding. */
const CONTEXT = 14;
const LEAST_FOLDED = 12;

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

/** Gives runs of {tag, words}, where the tag is `del`, `ins`, or empty for what is unchanged. */
function runsBetween(before, after) {
  const [a, b] = [before, after].map(text => text.match(/(?:[\p{L}\p{M}\p{N}]+|\S)\s*|\s+/gu) || []);
  const [x, y] = [a, b].map(words => words.map(word => word.trim()));
  // Most changes are a few words in a long text, whose two ends then need no table.
  const most = Math.min(x.length, y.length);
  let [head, tail] = [0, 0];
  while (head < most && x[head] === y[head]) ++head;
  while (head + tail < most && x[x.length - 1 - tail] === y[y.length - 1 - tail]) ++tail;
  const common = commonPlaces(x.slice(head, x.length - tail), y.slice(head, y.length - tail));
  const isKept = (words, side, i) => i < head || i >= words.length - tail || common[side].has(i - head);

  const runs = [];
  const add = (tag, word) => {
    if (runs.length === 0 || runs[runs.length - 1].tag !== tag) runs.push({tag, words: []});
    runs[runs.length - 1].words.push(word);
  };
  for (let i = 0, j = 0; i < a.length || j < b.length;) {
    if (i < a.length && !isKept(a, 0, i)) {
      add('del', a[i++]);
    } else if (!isKept(b, 1, j)) {
      add('ins', b[j++]);
    } else {
      add('', b[j++]);
      ++i;
    }
  }
  return runs;
}

function folded(words, isFirst, isLast) {
  const [begin, end] = [isFirst ? 0 : CONTEXT, words.length - (isLast ? 0 : CONTEXT)];
  if (end - begin < LEAST_FOLDED) return words.join('');
  const hidden = words.slice(begin, end).join('');
  const unfold = event => {
    const text = h('span', {tabindex: -1}, hidden);
    event.currentTarget.replaceWith(text);
    text.focus({preventScroll: true});
  };
  const button = h('button.fold', {type: 'button', onclick: unfold},
    `… ${counted(hidden.trim().split(/\s+/).length, 'unchanged word')} …`);
  return [words.slice(0, begin).join(''), button, words.slice(end).join('')];
}

function change(doc, from, to, row) {
  const runs = runsBetween(row.before, row.after);
  const onlySpaceChanged = runs.every(run => !run.tag);
  return h('section.change', {},
    h('div.toolbar', {},
      breadcrumb({doc, version: row.change === 'deleted' ? from : to}, row.path, row.label),
      h('span.tag-name', {}, row.change, onlySpaceChanged && ', only white space',
        row.truncated && ', shortened')),
    h('pre', {}, runs.map(({tag, words}, i) =>
      (tag ? h(tag, {}, words.join('')) : folded(words, i === 0, i === runs.length - 1)))));
}

export async function diffView(here) {
  const {doc} = here;
  const versions = await recentVersions(doc);
  const to = Number(here.to || versions[0].version);
  const from = Number(here.from || Math.max(to - 1, 1));
  const list = h('div', {});
  const {total, more} =
    await fillList(list, 'diff', {doc, from, to}, PAGE, row => change(doc, from, to, row));
  const side = version => {
    const row = versions.find(each => each.version === version);
    return [h('a', {href: address({doc, version})}, `version ${version}`),
      row && ' of ', row && day(row.time)];
  };
  const newer = versions.find(each => each.version === to);
  const summary = `${counted(total, 'change')} to ${doc}`;
  return {title: `Changes to ${doc}`, summary, content: [
    h('div.bar', {}, h('h1', {}, summary), comparison(doc, versions, from, to)),
    h('p.summary', {}, 'From ', side(from), ' to ', side(to),
      newer && Boolean(newer.message) && `: ${newer.message}`),
    list, more,
  ]};
}
