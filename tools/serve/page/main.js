// Shows the view that the address names. A view is an async function from the address's values to
// {title, content}, and perhaps `shown`, which is called once the content is on the page.
import {documentView} from './document.js';
import {h, problem} from './dom.js';
import {diffView, historyView} from './history.js';
import {documentsView, homeView, structureView} from './overview.js';
import {searchView} from './search.js';
import {abandonRequests, address, go, isPlainClick, place} from './site.js';

const VIEWS = new Map([
  ['documents', documentsView], ['structure', structureView], ['history', historyView], ['diff', diffView],
]);
const TABS = [['documents', 'Documents'], ['structure', 'Structure'], ['history', 'History']];

const MOST_KEPT = 20;

/** Views by their entry in the browser's history, so that Back finds them as they were left. */
const kept = new Map();
let current = null;

const main = document.querySelector('main');
const form = document.querySelector('#search');
const box = form.elements.q;

function viewOf(here) {
  if (VIEWS.has(here.view)) return VIEWS.get(here.view);
  if (here.doc) return documentView;
  return here.q ? searchView : homeView;
}

function showHeader(here) {
  box.value = here.q || '';
  document.querySelector('#home').href = address({});
  document.querySelector('header nav').replaceChildren(...TABS.map(([view, text]) =>
    h('a', {href: address({view}), 'aria-current': here.view === view && 'page'}, text)));
}

function pastNotice(here) {
  return Boolean(here.at) && h('p.notice', {}, 'As of ', /^\d+$/.test(here.at) ? 'commit ' : 'the tag ',
    h('b', {}, here.at), '. ', h('a', {href: address({...here, at: ''})}, 'Go to the newest'));
}

async function draw(here) {
  const view = await viewOf(here)(here).catch(error => ({title: 'Error', content: problem(error)}));
  const element = h(view.wide ? 'div.wide' : 'div.narrow', {}, pastNotice(here), view.content);
  return {...view, element, scrollTop: 0};
}

/** A control keeps the focus through the change that it causes, and the box while its query is wrong. */
function refocus(before) {
  if (before === box && (!location.search || main.querySelector('.problem'))) return;
  const successor = [...main.querySelectorAll('select')].find(control => control.name === before.name);
  (successor || main).focus({preventScroll: true});
}

function present(view) {
  current = view;
  // A document is drawn again, as its address changes while it is read.
  if (!view.wide && !view.element.querySelector('.problem')) kept.set(history.state, view);
  if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value);
  const focused = document.activeElement;
  document.title = view.title ? `${view.title} – Xylem` : 'Xylem';
  main.replaceChildren(view.element);
  main.setAttribute('aria-busy', 'false');
  main.scrollTo(0, view.scrollTop);
  refocus(focused);
  if (view.shown) view.shown();
}

async function show() {
  const here = place();
  const signal = abandonRequests();
  if (current) current.scrollTop = main.scrollTop;
  if (!history.state) history.replaceState(Math.random(), '');
  showHeader(here);
  main.setAttribute('aria-busy', 'true');
  const view = kept.get(history.state) || await draw(here);
  if (!signal.aborted) present(view);
}

form.addEventListener('submit', event => {
  event.preventDefault();
  const here = place();
  go(address({q: box.value.trim(), in: here.in, focused: here.focused}));
});

document.addEventListener('click', event => {
  const link = event.target.closest('a[href^="?"]');
  if (!link || event.defaultPrevented || !isPlainClick(event)) return;
  event.preventDefault();
  go(link.href);
});

document.addEventListener('keydown', event => {
  if (event.key !== '/' || event.ctrlKey || event.metaKey || event.target.matches('input, select')) return;
  event.preventDefault();
  box.focus();
  box.select();
});

addEventListener('popstate', show);
if (!location.search) box.focus();
show();
