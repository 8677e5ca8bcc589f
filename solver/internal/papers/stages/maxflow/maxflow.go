// Package maxflow finds maximum flows and minimum cuts by Dinic's algorithm.
package maxflow

import "math"

// Every network has these two nodes.
const (
	Source = iota
	Sink
)

// Unlimited is the capacity of an arc that no cut crosses.
const Unlimited = math.MaxInt64 / 2

// Network is a directed graph with capacities. Arc i^1 is the reverse of arc i.
type Network struct {
	out         [][]int
	to          []int
	room        []int64
	level, next []int
}

// New returns a network of Source and Sink.
func New() *Network { return &Network{out: make([][]int, 2)} }

// Nodes adds so many nodes and returns the first.
func (n *Network) Nodes(count int) int {
	n.out = append(n.out, make([][]int, count)...)
	return len(n.out) - count
}

// Arc adds an arc and returns its number.
func (n *Network) Arc(from, to int, capacity int64) int {
	arc := len(n.to)
	n.out[from], n.out[to] = append(n.out[from], arc), append(n.out[to], arc+1)
	n.to, n.room = append(n.to, to, from), append(n.room, capacity, 0)
	return arc
}

// Maximise sends all that it can from Source to Sink, and returns how much.
func (n *Network) Maximise() (total int64) {
	n.level, n.next = make([]int, len(n.out)), make([]int, len(n.out))
	for n.layer() {
		clear(n.next)
		for sent := n.push(Source, Unlimited); sent > 0; sent = n.push(Source, Unlimited) {
			total += sent
		}
	}
	return total
}

// Flow is what an arc carries.
func (n *Network) Flow(arc int) int64 { return n.room[arc^1] }

// Reached reports, after Maximise, whether a node is on the source's side of the minimum cut.
func (n *Network) Reached(node int) bool { return n.level[node] > 0 }

func (n *Network) layer() bool {
	clear(n.level)
	n.level[Source] = 1
	for queue := []int{Source}; len(queue) > 0; queue = queue[1:] {
		for _, arc := range n.out[queue[0]] {
			if to := n.to[arc]; n.room[arc] > 0 && n.level[to] == 0 {
				n.level[to] = n.level[queue[0]] + 1
				queue = append(queue, to)
			}
		}
	}
	return n.Reached(Sink)
}

func (n *Network) push(node int, limit int64) int64 {
	if node == Sink {
		return limit
	}
	for ; n.next[node] < len(n.out[node]); n.next[node]++ {
		arc := n.out[node][n.next[node]]
		if n.room[arc] == 0 || n.level[n.to[arc]] != n.level[node]+1 {
			continue
		}
		if sent := n.push(n.to[arc], min(limit, n.room[arc])); sent > 0 {
			n.room[arc] -= sent
			n.room[arc^1] += sent
			return sent
		}
	}
	return 0
}
