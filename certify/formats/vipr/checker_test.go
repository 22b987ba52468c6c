package vipr_test

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"strconv"
	"strings"
)

// This file is a checker for the part of VIPR 1.0 that Write uses. It follows the
// format's specification and shares no code with the product.

type terms map[int]*big.Rat

type inequality struct {
	sense int // G = +1, E = 0, L = −1
	side  *big.Rat
	terms terms
}

type checker struct {
	tokens    []string
	objective terms
	err       error
}

func (c *checker) require(ok bool, what string) {
	if !ok && c.err == nil {
		c.err = errors.New(what)
	}
}

func (c *checker) next() (token string) {
	if c.require(len(c.tokens) > 0, "the file ends early"); c.err != nil {
		return "0"
	}
	token, c.tokens = c.tokens[0], c.tokens[1:]
	return token
}

func (c *checker) expect(words ...string) {
	for _, word := range words {
		c.require(c.next() == word, "expected "+word)
	}
}

func (c *checker) count(keyword ...string) int {
	c.expect(keyword...)
	n, err := strconv.Atoi(c.next())
	c.require(err == nil, "expected a count")
	return n
}

func (c *checker) number(token string) *big.Rat {
	value, ok := new(big.Rat).SetString(token)
	if c.require(ok && !strings.ContainsAny(token, ".e"), "expected p or p/q"); !ok {
		return new(big.Rat)
	}
	return value
}

func (c *checker) vector() terms {
	if len(c.tokens) > 0 && c.tokens[0] == "OBJ" {
		c.next()
		return c.objective
	}
	v := terms{}
	for range c.count() {
		index := c.count()
		c.require(v[index] == nil, "an index repeats")
		v[index] = c.number(c.next())
	}
	return v
}

func (c *checker) inequality() inequality {
	c.next()
	sense, ok := map[string]int{"G": 1, "E": 0, "L": -1}[c.next()]
	c.require(ok, "expected a sense")
	return inequality{sense, c.number(c.next()), c.vector()}
}

func dot(a, b terms) *big.Rat {
	sum := new(big.Rat)
	for index, value := range a {
		if b[index] != nil {
			sum.Add(sum, new(big.Rat).Mul(value, b[index]))
		}
	}
	return sum
}

func (q inequality) admits(value *big.Rat) bool {
	order := value.Cmp(q.side)
	return order == 0 || order == q.sense
}

func (q inequality) absurd() bool { return len(q.terms) == 0 && !q.admits(new(big.Rat)) }

func (q inequality) dominates(other inequality) bool {
	same := maps.EqualFunc(q.terms, other.terms, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
	return q.absurd() || same && (q.sense == 0 || q.sense == other.sense) && other.admits(q.side)
}

func (c *checker) combine(known []inequality, multipliers terms) inequality {
	sum := inequality{side: new(big.Rat), terms: terms{}}
	for index, factor := range multipliers {
		if c.require(index < len(known), "no such constraint"); c.err != nil {
			break
		}
		if sense := factor.Sign() * known[index].sense; sense != 0 {
			c.require(sum.sense != -sense, "the multipliers mix senses")
			sum.sense = sense
		}
		sum.side.Add(sum.side, new(big.Rat).Mul(factor, known[index].side))
		for j, value := range known[index].terms {
			if sum.terms[j] == nil {
				sum.terms[j] = new(big.Rat)
			}
			sum.terms[j].Add(sum.terms[j], new(big.Rat).Mul(factor, value))
		}
	}
	maps.DeleteFunc(sum.terms, func(_ int, value *big.Rat) bool { return value.Sign() == 0 })
	return sum
}

// check returns what text proves: "infeas", or "range lower upper".
func check(text string) (string, error) {
	c := &checker{tokens: strings.Fields(text)}
	c.expect("VER", "1.0")
	for range c.count("VAR") {
		c.next()
	}
	var integers []int
	for range c.count("INT") {
		integers = append(integers, c.count())
	}
	c.expect("OBJ")
	direction := map[string]int{"min": 1, "max": -1}[c.next()]
	c.objective = c.vector()
	known := make([]inequality, c.count("CON"))
	boundCount := c.count()
	for i := range known {
		known[i] = c.inequality()
		c.require(i >= boundCount || len(known[i].terms) == 1, "a bound has one variable")
	}
	c.expect("RTP")
	claim, proved, attained := c.next(), "", ""
	if claim == "range" {
		proved, attained = c.next(), c.next()
		if claim += " " + proved + " " + attained; direction < 0 {
			proved, attained = attained, proved
		}
	}
	points := c.count("SOL")
	c.require(points > 0 || claim == "infeas", "a range needs a solution")
	for range points {
		c.next()
		x := c.vector()
		for i, q := range known {
			c.require(q.admits(dot(q.terms, x)), fmt.Sprint("the solution breaks constraint ", i))
		}
		for _, j := range integers {
			c.require(x[j] == nil || x[j].IsInt(), "the solution is not whole")
		}
		c.require(strings.HasSuffix(attained, "inf") || dot(c.objective, x).Cmp(c.number(attained)) == 0, "the solution misses the range")
	}
	var last inequality
	for range c.count("DER") {
		last = c.inequality()
		c.expect("{", "lin")
		c.require(c.combine(known, c.vector()).dominates(last), "the sum does not dominate")
		c.expect("}", "-1")
		known = append(known, last)
	}
	if claim == "infeas" {
		c.require(last.side != nil && last.absurd(), "no contradiction")
	} else if !strings.HasSuffix(proved, "inf") {
		c.require(last.side != nil && last.dominates(inequality{direction, c.number(proved), c.objective}), "the bound is not proved")
	}
	c.require(len(c.tokens) == 0, "text follows the end")
	return claim, c.err
}
