// Addresses and the server. All that a view shows follows from its address, so any view can be cited.
import {announce, counted, h, loader, number} from './dom.js';

/** In an address these may stand several times, and so their values are lists. */
const REPEATED = ['filter', 'column'];

const MOST_ROWS = 1000;

function encoded(values) {
  const given = Object.entries(values)
    .flatMap(([name, value]) => [value].flat().filter(Boolean).map(each => [name, each]));
  return new URLSearchParams(given).toString().replace(/%2F/g, '/');
}

export function place() {
  const given = new URLSearchParams(location.search);
  return Object.fromEntries([...given, ...REPEATED.map(name => [name, given.getAll(name)])]);
}

/** XPath begins with a path from the top, a call, a predicate, or the binding of a variable. */
export function isXPath(here) {
  if (!here.q) return false;
  const isRange = /^[^[]*:\[/.test(here.q);
  if (here.as) return here.as === 'xpath';
  return !isRange && /^[\s(]*(\.?\/|[a-z][a-z-]+\(|[\w:/*-]+\[|(for|let|some|every) \$)/.test(here.q);
}

/** The address of a view. It stays at the commit being read, unless `values` names another. */
export const address = values => `?${encoded({...values, at: 'at' in values ? values.at : place().at})}`;

/** This view with other settings, from its first row. */
export const changed = values => address({...place(), page: '', ...values});

export const route = (name, values) => `api/${name}${address(values)}`;

export function go(href) {
  history.pushState(null, '', href);
  dispatchEvent(new PopStateEvent('popstate'));
}

/** For a view that has made the change itself. */
export function noteAddress(href) {
  history.pushState(null, '', href);
  dispatchEvent(new Event('addresschange'));
}

/** A click that does not ask for a new tab or window. */
export const isPlainClick = event => !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey);

let requests = new AbortController();

/** Drops the requests of the view being left, which makes the server cancel their work. */
export function abandonRequests() {
  requests.abort();
  requests = new AbortController();
  return requests.signal;
}

export async function request(name, values, signal = requests.signal) {
  const response = await fetch(route(name, values), {signal}).catch(() => {
    throw new Error('the server does not answer; is `xylem serve` still running?');
  });
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

export const api = async (name, values, signal) => (await request(name, values, signal)).json();

/**
 * Puts the rows of a route into `list`, each as `draw(row, next)` makes it. Gives the answer, with `more`: a
 * button that appends further rows. The address counts the pages shown, so a reload finds as many.
 */
export async function fillList(list, name, values, pageSize, draw) {
  const append = async (count, at) => {
    // One more than is shown, which tells whether there are more, and lets a row look at the next.
    const answer = await api(name, {...values, ...at, offset: list.children.length, limit: count + 1});
    const items = answer.rows.slice(0, count).map((row, i) => draw(row, answer.rows[i + 1]));
    list.append(...items);
    return {...answer, items, isLast: answer.rows.length <= count};
  };
  const pages = Math.max(Number.parseInt(place().page, 10) || 1, 1);
  const first = await append(Math.min(pages * pageSize, MOST_ROWS - pageSize), {});
  const progress = () =>
    number(list.children.length) + ('total' in first ? ` of ${number(first.total)}` : '');
  const more = loader(`Show more (${progress()} shown)`, async () => {
    // Of the same commit, so that no row is missed or comes twice.
    const {items, isLast} = await append(pageSize, {at: first.commit});
    history.replaceState(history.state, '', changed({page: Math.ceil(list.children.length / pageSize)}));
    announce(`${counted(items.length, 'more row')}; ${progress()}`);
    more.textContent = `Show more (${progress()} shown)`;
    if (items.length > 0) {
      items[0].tabIndex = -1;
      items[0].focus({preventScroll: true});
    }
    if (isLast) more.remove();
  });
  return {...first, more: !first.isLast && more};
}

/** The labels from the root down to `label`. */
export function lineage(label) {
  const labels = label ? ['/'] : [];
  for (const step of label.split('/').filter(Boolean)) {
    labels.push(`${labels.length > 1 ? labels[labels.length - 1] : ''}/${step}`);
  }
  return labels;
}

/** A path as links to its elements; of a long one, the last. `target` is the document's address. */
export function breadcrumb(target, path, label) {
  const labels = lineage(label);
  const crumbs = path.split('/').filter(Boolean).map((step, i) => [step.replace(/\[1\]$/, ''), labels[i]]);
  const shown = crumbs.length > 8 ? [['…'], ...crumbs.slice(-7)] : crumbs;
  return h('div.crumbs', {title: path}, shown.map(([text, its]) =>
    (its ? h('a', {href: address({...target, label: its}), tabindex: -1}, text) : h('span', {}, text))));
}
