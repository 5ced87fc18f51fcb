/** How many lines are open at first, where a tree has more. */
const OPEN_AT_FIRST = 40;

const page = JSON.parse(byId("data").textContent);
const outline = new Outline(page);
const [query] = outline.roots;

document.title = `${page.title}: ${query.text}`;
byId("title").textContent = page.title;
Object.assign(byId("query"), { textContent: query.text, title: query.text });
Object.assign(byId("remark"), { textContent: page.remark, hidden: !page.remark });

outline.openTop(OPEN_AT_FIRST);
const tree = new Tree(outline, byId("tree"));
const causes = distinctCauses(outline);
const list = new CauseList(causes, tree, byId("causes"));
bindKeys(tree);
guardDoubleClicks(tree);
bindHistory(tree, byId("back"));
bindCopy(tree, list);
bindSearch(tree, list, byId("search"), byId("matches"));
bindDetails(tree, byId("details"));
tree.reveal(causes[0]?.lines[0] ?? query);
tree.view.focus();
