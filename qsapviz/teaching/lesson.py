"""The text of the guided lesson, in Markdown. It assumes no knowledge of the paper."""

from typing import NamedTuple


class Section(NamedTuple):
    title: str
    text: str
    #: What to do with the section's live example.
    task: str


SECTIONS = {
    "Problem": Section(
        "The mapping problem",
        r"""
A program is a set of **processes**, and a machine is a set of **processors**. A **mapping** puts each process
on one processor; processes may share one.

Two things cost time. **Execution:** process $i$ costs $e_{ir}$ on processor $r$. **Communication:** two
processes joined by an **arc** exchange a **flow** of data, which costs the flow times the **distance** between
their processors. Here the **same-processor distance** is 0, so sharing is free; later examples charge for it.

Finding the cheapest mapping is the *Quadratic Semi-Assignment Problem*. With $n$ processes and $p$ processors
there are $p^n$ mappings, far too many to try.
""",
        "Click a process to move it to the next processor. How low can you get the cost?",
    ),
    "Tail": Section(
        "Labels, and the Tail reduction",
        r"""
The method shrinks the graph and keeps the costs in tables called **labels**. A process's label $u$ has a cost
for each processor; at first these are its execution costs. An arc's label $v$ has a cost for each pair of
processors; at first, flow times distance.

A process's **degree** is its number of arcs. One of degree 1 is a **tail**: its best processor depends only on
where its neighbour is. So work that out for *every* processor of the neighbour, add those costs to the
neighbour's label, and remove the tail. The **argmin** table notes which processor won each time.
""",
        "Press Next. Then point at a cell of the result to see the sums that were compared.",
    ),
    "Series": Section(
        "The Series reduction",
        r"""
A process of degree 2 has two neighbours, and its best processor depends on where *both* of them are.

So for every pair of processors $(r, s)$ that the neighbours might take, try each processor $t$ in between: one
arc, the process's own label, and the other arc. The least sum becomes the label of **one new arc** that joins
the neighbours directly, and the process is removed. Nothing is lost: every case was covered.
""",
        "Press Next, and watch two arcs fuse through the process.",
    ),
    "Parallel": Section(
        "The Parallel reduction",
        r"""
Series can leave two arcs between the same two processes. Both are paid whatever the mapping, so **add their
labels** cell by cell and keep one arc. There is nothing to choose.

Parallel lowers two degrees, which lets Tail or Series continue. A graph that these three reductions shrink to a
single process is called **reducible**. Their order never matters, and the work grows only as $n\,p^3$.
""",
        "Press Next twice: the arcs merge, and that makes a tail.",
    ),
    "Recovery": Section(
        "Recovering the mapping",
        r"""
When one process is left, its label holds the least *total* cost for each of its processors. The smallest entry
is the **optimum**, and it says where that process goes.

For the others, each Tail and Series pushed its argmin table on a **stack**. Pop them, last first. By the time a
table comes off, the neighbours that it depends on have been placed, so one look-up places one more process.
""",
        "Press Play, and watch the graph grow back as the processes land on their processors.",
    ),
    "L-I": Section(
        "When the graph is stuck: L-I",
        r"""
If every process has degree 3 or more, none of the three reductions applies. The **L-I reduction** takes two arcs
that meet at a process (an L shape) and replaces them by one straight arc (an I). It is Series without the
process's own label, and the process stays.

The new arc assumes the best processor for those two arcs alone, while the rest of the graph may put the process
elsewhere. That can only make things look cheaper. The final value is a **lower bound**, called LI_Red: no mapping
costs less, but perhaps none costs so little.
""",
        "Press Next for the L-I step, then go to the last step to see what it lost.",
    ),
    "Bounds": Section(
        "Bounds from parts of the graph",
        r"""
A lower bound shows how far from optimal a mapping can be, and lets a search skip hopeless choices. Higher is
better.

**Drop arcs** until the rest is easy, and solve that. If no cost is negative, dropping arcs cannot raise the
optimum. *Tree* keeps a tree of heavy arcs; *Red* keeps as many as stay reducible.

Better, **keep the dropped arcs** as further easy parts, without execution costs, and add the parts' optima:
*Tree_P* and *Red_P*, P for partition. It is still only a bound, because each part picks its own mapping.
""",
        "Choose a bound. Does a process have the same colour in every part? (Sharing a processor is not free here.)",
    ),
    "Lagrange": Section(
        "Making the parts agree",
        r"""
A partition falls short because its parts disagree about where processes go. **Lagrangean decomposition** puts
prices on that. It adds a number, a **multiplier**, to a process's cost on a processor in one part, and takes the
same number off in another.

For a real mapping the two cancel, so the sum of the parts is *always* a lower bound. Each iteration makes a
part's disputed choices a little dearer for it, nudging the parts together. The best sum is **LD**. **LD′** is a
cheaper, weaker form with one multiplier for each process.
""",
        "Press Next to see a price change and the parts solved again. "
        "The sum does not rise at every iteration, so the best so far is kept.",
    ),
    "Capacities": Section(
        "Beyond the paper: capacities and prices",
        r"""
Left alone, processes crowd onto the best processors. So give each process a **load** and each processor a
**capacity**. A mapping **fits** if no processor's loads add up to more than that.

The reductions cannot see capacities, but they can see costs. Charge a **price** $\pi_r$ for each unit of load on
processor $r$, and solve as before. A mapping that fits pays at most $\sum_r \pi_r c_r$ in prices, where $c_r$ is the
capacity, so the optimum less that sum is a lower bound. Raise the price of an overfull processor, lower that of an
underused one, and repeat.
""",
        "One processor is overfull. Press Next until the prices have driven enough load away.",
    ),
    "Wide": Section(
        "Beyond the paper: wider reductions",
        r"""
Series removes a process with two neighbours. One with **three** can go just as exactly: find its best processor
for every placing of the three. That leaves a label with three indices, and $p^3$ entries.

The most indices that a label may have is the **width**. Each extra one multiplies memory and time by about $p$.
Where a label would be too wide, the process's labels are **split** into groups, and each group picks its own
processor for it. As with L-I, that gives a lower bound.
""",
        "Move the slider. At which width is nothing split any more, and what does that cost?",
    ),
    "SDP": Section(
        "Beyond the paper: the semidefinite bound",
        r"""
On a dense graph every useful width is too large. So relax the problem instead: let a process **lean** to several
processors, say 70% to one and 30% to another, and give every *pair* of processes such shares too.

All the shares form one matrix. For a real mapping it is **positive semidefinite**, so demand that: it stops the
pairs from contradicting each other. Real mappings still qualify, so the least cost is a lower bound, **SDP**.
Iterations approach it from below, and may be stopped at any time.
""",
        "Move the slider. Watch the processes make up their minds as the bound rises.",
    ),
}
