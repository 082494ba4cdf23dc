// Addresses and the server. All that a view shows follows from its address, so any view can be cited.
import {h, number} from './dom.js';

function encoded(values) {
  const given = Object.entries(values).filter(([, value]) => value);
  return new URLSearchParams(given).toString().replace(/%2F/g, '/');
}

export const place = () => Object.fromEntries(new URLSearchParams(location.search));

/** The address of a view. It stays at the commit being read, unless `values` names another. */
export const address = values => `?${encoded({...values, at: 'at' in values ? values.at : place().at})}`;

export const route = (name, values) => `api/${name}${address(values)}`;

export function go(href) {
  history.pushState(null, '', href);
  dispatchEvent(new PopStateEvent('popstate'));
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

export async function api(name, values) {
  const response = await fetch(route(name, values), {signal: requests.signal}).catch(() => {
    throw new Error('the server does not answer; is `xylem serve` still running?');
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

const pageOf = here => Math.max(Number.parseInt(here.page, 10) || 1, 1);

/** The `limit` and `offset` of the page that an address names. */
export const paging = (here, limit) => ({limit, offset: (pageOf(here) - 1) * limit});

export function pager(here, total, limit) {
  const page = pageOf(here);
  const last = Math.max(Math.ceil(total / limit), 1);
  const link = (text, rel, to) => h('a.button', {rel, href: address({...here, page: to > 1 && to})}, text);
  return (last > 1 || page > 1) && h('nav.pager', {'aria-label': 'Pages'},
    page > 1 && link('Previous', 'prev', Math.min(page - 1, last)),
    h('span', {}, page > last ? 'Past the last page' : `Page ${number(page)} of ${number(last)}`),
    page < last && link('Next', 'next', page + 1));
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
