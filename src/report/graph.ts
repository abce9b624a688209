import { graphlib, layout } from '@dagrejs/dagre';
import { indexById, readyTasks } from '../plan/graph';
import { isOpen, type Task } from '../plan/task';
import { clip } from '../system/text/text';
import { html, type Markup } from './html';

const MOST_NODES = 120;
const MOST_EDGES = 300;
const [WIDTH, HEIGHT] = [168, 44];
export const SIGNS = { todo: '○', doing: '◐', done: '✓', blocked: '✕', dropped: '–' };

/** A large plan is drawn around its front: what is blocked, running or ready, and outwards from there. */
function worthDrawing(tasks: readonly Task[]): Task[] {
  if (tasks.length <= MOST_NODES) return [...tasks];
  const byId = indexById(tasks);
  const front = [...tasks.filter(({ status }) => status === 'blocked' || status === 'doing'), ...readyTasks(tasks)];
  const chosen = new Set((front.length > 0 ? front : tasks.slice(-1)).slice(0, MOST_NODES / 4));
  for (const task of chosen) {
    const neighbours = [
      ...task.after.flatMap((id) => byId.get(id) ?? []),
      ...tasks.filter(({ after }) => after.includes(task.id)),
    ];
    for (const neighbour of neighbours) if (chosen.size < MOST_NODES) chosen.add(neighbour);
  }
  return [...new Set([...chosen, ...tasks.filter(isOpen), ...tasks])].slice(0, MOST_NODES);
}

export function dependencyGraph(all: readonly Task[]): Markup {
  const tasks = worthDrawing(all);
  // Positions stand in for ids, which could be any word, `constructor` included.
  const position = new Map(tasks.map(({ id }, at) => [id, String(at)]));
  const edges = tasks.flatMap(({ after }, to) =>
    after.flatMap((id) => (position.has(id) ? [[position.get(id) ?? '', String(to)] as const] : [])),
  );
  const graph = new graphlib.Graph()
    .setGraph({ rankdir: 'LR', nodesep: 12, ranksep: 40, marginx: 4, marginy: 4 })
    .setDefaultEdgeLabel(() => ({}));
  for (const at of position.values()) graph.setNode(at, { width: WIDTH, height: HEIGHT });
  for (const [from, to] of edges.slice(0, MOST_EDGES)) graph.setEdge(from, to);
  layout(graph);
  const lines = graph.edges().map(
    (edge) =>
      html`<polyline points="${graph
        .edge(edge)
        .points.map(({ x, y }: { x: number; y: number }) => `${Math.round(x)},${Math.round(y)}`)
        .join(' ')}"/>`,
  );
  const nodes = tasks.map(({ id, title, status }, at) => {
    const { x, y } = graph.node(String(at));
    return html`<a href="#task-${id}" class="${status}" tabindex="-1"><title>${id}: ${title} (${status})</title><svg x="${Math.round(x - WIDTH / 2)}" y="${Math.round(y - HEIGHT / 2)}" width="${WIDTH}" height="${HEIGHT}"><rect x="1" y="1" width="${WIDTH - 2}" height="${HEIGHT - 2}" rx="6"/><text x="9" y="18">${SIGNS[status]} ${clip(id, 20)}</text><text x="9" y="34" class="quiet">${clip(title, 25)}</text></svg></a>`;
  });
  const { width, height } = graph.graph();
  const isPartial = tasks.length < all.length || edges.length > MOST_EDGES;
  return html`${isPartial && html`<p class="quiet">Drawn: ${tasks.length} of ${all.length} tasks, around those that are blocked, running or ready. Every task below lists what it comes after.</p>`}
<div class="scroll" tabindex="0" role="img" aria-label="Dependency graph"><svg class="graph" width="${Math.ceil(width ?? 0)}" height="${Math.ceil(height ?? 0)}">${lines}${nodes}</svg></div>`;
}
