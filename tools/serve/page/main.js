// Shows the view that the address names. A view is an async function from the address's values to:
//   title, content   for the window and the page
//   layout           `narrow` (the default), `faceted`, or `wide` for one that scrolls its own panes
//   summary          what a screen reader says of it
//   shown()          called once the content is on the page
//   settled          a promise for the parts that come later
import {announce, h, problem} from './dom.js';
import {abandonRequests, address, go, isPlainClick, place} from './site.js';

/** Each is loaded when it is first shown. */
const VIEWS = new Map([
  ['hits', async () => (await import('./hits.js')).hitsView],
  ['table', async () => (await import('./table.js')).tableView],
  ['concordance', async () => (await import('./concordance.js')).concordanceView],
  ['words', async () => (await import('./words.js')).wordsView],
  ['home', async () => (await import('./overview.js')).homeView],
  ['documents', async () => (await import('./overview.js')).documentsView],
  ['structure', async () => (await import('./structure.js')).structureView],
  ['document', async () => (await import('./document.js')).documentView],
  ['history', async () => (await import('./history.js')).historyView],
  ['diff', async () => (await import('./diff.js')).diffView],
]);

/** These show one question in different ways, so it goes along from one to the next. */
const QUESTION_TABS = [['', 'Hits'], ['table', 'Table'], ['concordance', 'Concordance'], ['words', 'Words']];
const INDEX_TABS = [['documents', 'Documents'], ['structure', 'Structure'], ['history', 'History']];

const MOST_KEPT = 20;

/** Views by their entry in the browser's history, so that Back finds them as they were left. */
const kept = new Map();
let current = null;

const main = document.querySelector('main');
const form = document.querySelector('#search');
const box = form.elements.q;

function viewName(here) {
  if (VIEWS.has(here.view)) return here.view;
  if (here.doc) return 'document';
  return here.q || here.filter.length > 0 ? 'hits' : 'home';
}

function showTabs() {
  const here = place();
  const tab = (view, text, values) => h('a', {
    href: address({view, ...values}), 'aria-current': (view || 'hits') === viewName(here) && 'page',
  }, text);
  const question = {q: here.q, as: here.as, in: here.in, filter: here.filter};
  document.querySelector('#home').href = address({});
  document.querySelector('header nav').replaceChildren(
    ...QUESTION_TABS.map(([view, text]) => tab(view, text, question)), h('span.divider', {}),
    ...INDEX_TABS.map(([view, text]) => tab(view, text)));
}

function pastNotice(here) {
  return Boolean(here.at) && h('p.notice', {}, 'As of ', /^\d+$/.test(here.at) && 'commit ',
    h('b', {}, here.at), '. ', h('a', {href: address({...here, at: ''})}, 'Go to the newest'));
}

async function draw(here) {
  const view = await VIEWS.get(viewName(here))().then(make => make(here))
    .catch(error => ({title: 'Error', content: problem(error)}));
  const element = h(`div.${view.layout || 'narrow'}`, {}, pastNotice(here), view.content);
  return {...view, element, scrollTop: 0};
}

/** A control keeps the focus through the change that it causes, and the box while its query is wrong. */
function refocus(before) {
  if (before === box && (!location.search || main.querySelector('.problem'))) return;
  const name = before.getAttribute('name');
  const successor = name && main.querySelector(`[name="${CSS.escape(name)}"]`);
  (main.contains(before) ? before : successor || main).focus({preventScroll: true});
}

async function present(view, signal) {
  const focused = document.activeElement;
  const entry = history.state;
  current = view;
  document.title = view.title ? `${view.title} – Xylem` : 'Xylem';
  main.replaceChildren(view.element);
  main.setAttribute('aria-busy', 'false');
  main.scrollTo(0, view.scrollTop);
  refocus(focused === document.body ? main : focused);
  announce(view.summary || '');
  if (view.shown) view.shown();

  await view.settled;
  if (signal.aborted) return;
  if (document.activeElement === main && focused !== document.body) refocus(focused);
  // A wide view is drawn again, as its address changes while it is used.
  if (view.layout !== 'wide' && !view.element.querySelector('.problem')) kept.set(entry, view);
  if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value);
}

async function show() {
  const here = place();
  const signal = abandonRequests();
  if (current) current.scrollTop = main.scrollTop;
  if (!history.state) history.replaceState(Math.random(), '');
  box.value = here.q || '';
  showTabs();
  main.setAttribute('aria-busy', 'true');
  const view = kept.get(history.state) || await draw(here);
  if (!signal.aborted) present(view, signal);
}

form.addEventListener('submit', event => {
  event.preventDefault();
  const here = place();
  const staysInView = !here.doc && QUESTION_TABS.some(([view]) => view === (here.view || ''));
  const settings = staysInView ? here : {in: here.in, focused: here.focused, filter: here.filter};
  go(address({...settings, q: box.value.trim(), as: '', page: ''}));
});

box.addEventListener('focus', async () => (await import('./completion.js')).complete(box), {once: true});

document.addEventListener('click', event => {
  const link = event.target.closest('a[href^="?"]');
  if (!link || event.defaultPrevented || !isPlainClick(event)) return;
  event.preventDefault();
  go(link.href);
});

document.addEventListener('keydown', event => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches('input, select')) return;
  // A button states its key, and so needs no listener of its own.
  const button = main.querySelector(`[aria-keyshortcuts="${CSS.escape(event.key)}"]`);
  if (button) button.click();
  if (event.key !== '/') return;
  event.preventDefault();
  box.focus();
  box.select();
});

addEventListener('popstate', show);
addEventListener('addresschange', showTabs);
if (!location.search) box.focus();
show();
