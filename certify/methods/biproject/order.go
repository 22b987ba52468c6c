package biproject

import (
	"context"
	"slices"
)

// A graph is the pattern of a symmetric matrix during elimination. Eliminating a node
// joins all its neighbours; they are kept as one clique, named after the node,
// rather than as edges.
type graph struct {
	edges   [][]int32 // of each node, but for those that a clique covers
	cliques [][]int32 // that each node is in
	members [][]int32 // of each clique: the pattern of its node's column of L
	// merged marks a clique that a later one contains.
	merged, eliminated []bool

	degree  []int
	buckets [][]int32 // nodes by degree; an entry is stale if the degree has changed
	least   int       // no bucket below it holds a node

	// seen stamps the nodes of the new clique, and the cliques that meet it, for
	// which outside counts the members that are not in the new one.
	seen, outside []int
}

// minimumDegree returns an order of elimination that keeps the factors sparse, and
// each node's neighbours at its turn. It takes a node of least approximate degree
// next, except that the nodes from free on come last.
func minimumDegree(ctx context.Context, matrix []sparse, free int) (order []int32, patterns [][]int32, err error) {
	n := len(matrix)
	g := &graph{
		edges: make([][]int32, n), cliques: make([][]int32, n), members: make([][]int32, n),
		merged: make([]bool, n), eliminated: make([]bool, n), degree: make([]int, n), buckets: make([][]int32, n+1),
		seen: make([]int, n), outside: make([]int, n),
	}
	for i, column := range matrix {
		g.edges[i] = slices.DeleteFunc(slices.Clone(column.index), func(k int32) bool { return int(k) == i })
		if i < free {
			g.setDegree(int32(i), len(g.edges[i]))
		}
	}
	entries := 0
	for k := range n {
		node := int32(k)
		if k < free {
			node = g.cheapest()
		}
		order = append(order, node)
		g.eliminate(node, k+1)
		for _, i := range g.members[node] {
			if degree := g.prune(i, node, k+1); int(i) < free {
				g.setDegree(i, min(degree, g.degree[i]+len(g.members[node]), n-k-1))
			}
		}
		if entries += len(g.members[node]); entries > mostEntries {
			return nil, nil, errTooFull
		}
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
	}
	return order, g.members, nil
}

func (g *graph) setDegree(i int32, degree int) {
	g.degree[i], g.least = degree, min(g.least, degree)
	g.buckets[degree] = append(g.buckets[degree], i)
}

func (g *graph) cheapest() int32 {
	for {
		bucket := g.buckets[g.least]
		if len(bucket) == 0 {
			g.least++
			continue
		}
		i := bucket[len(bucket)-1]
		g.buckets[g.least] = bucket[:len(bucket)-1]
		if !g.eliminated[i] && g.degree[i] == g.least {
			return i
		}
	}
}

// eliminate forms node's clique, and counts what the cliques that meet it have outside it.
func (g *graph) eliminate(node int32, stamp int) {
	g.eliminated[node], g.seen[node] = true, stamp
	var members []int32
	include := func(nodes []int32) {
		for _, i := range nodes {
			if g.seen[i] != stamp {
				g.seen[i], members = stamp, append(members, i)
			}
		}
	}
	include(g.edges[node])
	for _, c := range g.cliques[node] {
		if !g.merged[c] {
			include(g.members[c])
			g.merged[c] = true
		}
	}
	g.members[node], g.edges[node], g.cliques[node] = members, nil, nil
	for _, i := range members {
		for _, c := range g.cliques[i] {
			if g.seen[c] != stamp {
				g.seen[c], g.outside[c] = stamp, len(g.members[c])
			}
			g.outside[c]--
		}
	}
}

// prune puts i in node's clique, drops what that covers, and returns an upper bound
// on i's degree.
func (g *graph) prune(i, node int32, stamp int) int {
	g.edges[i] = slices.DeleteFunc(g.edges[i], func(k int32) bool { return g.seen[k] == stamp })
	degree := len(g.edges[i]) + len(g.members[node]) - 1
	kept := g.cliques[i][:0]
	for _, c := range g.cliques[i] {
		if g.merged[c] = g.merged[c] || g.outside[c] == 0; !g.merged[c] {
			kept, degree = append(kept, c), degree+g.outside[c]
		}
	}
	g.cliques[i] = append(kept, node)
	return degree
}
