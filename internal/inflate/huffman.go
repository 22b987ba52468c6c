package inflate

import "math/bits"

const (
	tableBits   = 10
	longestCode = 15
)

// A symbol is a decoded code: value<<16 | kind | extra bits<<4 | code length.
// The value is a literal, or the base of a length or distance. Zero is no code.
type symbol uint32

const (
	literal symbol = 1 << (8 + iota)
	endOfBlock
	match
)

func (s symbol) length() uint { return uint(s & 15) }
func (s symbol) extra() uint  { return uint(s >> 4 & 15) }
func (s symbol) value() int   { return int(s >> 16) }

// lengthSymbol and distanceSymbol give the alphabets of RFC 1951, section 3.2.5.
func lengthSymbol(i int) symbol {
	switch k := i - 257; {
	case i < 256:
		return symbol(i)<<16 | literal
	case i == 256:
		return endOfBlock
	case k < 8:
		return symbol(3+k)<<16 | match
	case k < 28:
		extra := k/4 - 1
		return symbol(3+(4+k%4)<<extra)<<16 | match | symbol(extra)<<4
	case k == 28:
		return 258<<16 | match
	}
	return 0
}

func distanceSymbol(i int) symbol {
	switch extra := i/2 - 1; {
	case i < 4:
		return symbol(1+i)<<16 | match
	case i < 30:
		return symbol(1+(2+i%2)<<extra)<<16 | match | symbol(extra)<<4
	}
	return 0
}

// A code is a canonical Huffman code.
type code struct {
	short  [1 << tableBits]symbol // by the next bits of input; 0 for a longer code
	count  [longestCode + 1]int   // of the codes of each length
	sorted [288]symbol            // by length, and then in the alphabet's order
}

// build sets c from the code length of each letter. It fails if they ask for more
// codes than there are. Codes that are left over fail when they are met.
func (c *code) build(lengths []uint8, alphabet func(int) symbol) bool {
	c.count = [longestCode + 1]int{}
	for _, n := range lengths {
		c.count[n]++
	}
	c.count[0] = 0
	var next, place [longestCode + 1]int
	for n := 1; n <= longestCode; n++ {
		next[n], place[n] = (next[n-1]+c.count[n-1])<<1, place[n-1]+c.count[n-1]
		if next[n]+c.count[n] > 1<<n {
			return false
		}
	}
	clear(c.short[:])
	for i, n := range lengths {
		if n == 0 {
			continue
		}
		s := alphabet(i) | symbol(n)
		c.sorted[place[n]] = s
		for k := int(bits.Reverse16(uint16(next[n])) >> (16 - n)); n <= tableBits && k < len(c.short); k += 1 << n {
			c.short[k] = s
		}
		next[n]++
		place[n]++
	}
	return true
}

// decode returns the symbol whose code the low bits of input hold.
func (c *code) decode(input uint64) symbol {
	if s := c.short[input&(1<<tableBits-1)]; s != 0 {
		return s
	}
	return c.decodeLong(input)
}

func (c *code) decodeLong(input uint64) symbol {
	offset, place := 0, 0 // among the codes of length n, and of the first of them
	for n := 1; n <= longestCode; n++ {
		offset, input = offset<<1|int(input&1), input>>1
		if offset < c.count[n] {
			return c.sorted[place+offset]
		}
		offset, place = offset-c.count[n], place+c.count[n]
	}
	return 0
}
