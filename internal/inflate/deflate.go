package inflate

import "encoding/binary"

// copySlack is how far past its end a match may write.
const copySlack = 32

// A decoder reads the deflate format of RFC 1951.
type decoder struct {
	in    []byte
	next  int    // the first byte that is not in bits; past the end, input is zeros
	bits  uint64 // input, the next bit lowest
	count uint   // of the valid bits

	out         []byte // room + copySlack bytes, or nil to measure only
	start, size int    // of the output: where this member's begins, and so far
	room        int

	lengths, distances code
	fixed              bool // the two codes are the fixed ones
}

// refill tops bits up to 56 or more, enough for a whole match.
func (d *decoder) refill() {
	var word [8]byte
	copy(word[:], d.in[min(d.next, len(d.in)):])
	d.bits |= binary.LittleEndian.Uint64(word[:]) << d.count
	d.next, d.count = d.next+int(63-d.count)>>3, d.count|56
}

func (d *decoder) read(n uint) int {
	if d.count < n {
		d.refill()
	}
	value := d.bits & (1<<n - 1)
	d.bits, d.count = d.bits>>n, d.count-n
	return int(value)
}

func (d *decoder) overrun() bool { return d.next-int(d.count/8) > len(d.in) }

// take moves to a byte boundary and returns the next n bytes.
func (d *decoder) take(n int) (_ []byte, ok bool) {
	d.next, d.bits, d.count = d.next-int(d.count/8), 0, 0
	if d.next+n > len(d.in) {
		return nil, false
	}
	d.next += n
	return d.in[d.next-n : d.next], true
}

func (d *decoder) blocks() (err error) {
	for last := false; !last && err == nil; {
		last = d.read(1) == 1
		switch kind := d.read(2); {
		case kind == 0:
			err = d.stored()
		case kind == 1 && d.fixedCodes(), kind == 2 && d.dynamicCodes():
			err = d.symbols()
		default:
			err = ErrDamaged
		}
		if d.overrun() {
			return ErrTruncated
		}
	}
	return err
}

func (d *decoder) stored() error {
	head, ok := d.take(4)
	if !ok {
		return ErrTruncated
	}
	n := binary.LittleEndian.Uint16(head)
	if n != ^binary.LittleEndian.Uint16(head[2:]) {
		return ErrDamaged
	}
	content, ok := d.take(int(n))
	switch {
	case !ok:
		return ErrTruncated
	case d.size+len(content) > d.room:
		return ErrTooLarge
	case d.out != nil:
		copy(d.out[d.size:], content)
	}
	d.size += len(content)
	return nil
}

func (d *decoder) fixedCodes() bool {
	if d.fixed {
		return true
	}
	var lengths [288 + 32]uint8
	start := 0
	for _, run := range [...]struct{ end, length int }{{144, 8}, {256, 9}, {280, 7}, {288, 8}, {320, 5}} {
		for ; start < run.end; start++ {
			lengths[start] = uint8(run.length)
		}
	}
	d.fixed = d.lengths.build(lengths[:288], lengthSymbol) && d.distances.build(lengths[288:], distanceSymbol)
	return d.fixed
}

func (d *decoder) dynamicCodes() bool {
	d.fixed = false
	lengthCount, distanceCount, metaCount := d.read(5)+257, d.read(5)+1, d.read(4)+4
	var meta [19]uint8
	for _, i := range []int{16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15}[:metaCount] {
		meta[i] = uint8(d.read(3))
	}
	if !d.lengths.build(meta[:], lengthSymbol) {
		return false
	}
	lengths := make([]uint8, 0, 288+32)
	for len(lengths) < lengthCount+distanceCount {
		d.refill()
		s := d.lengths.decode(d.bits)
		d.read(s.length())
		length, times := uint8(0), 1
		switch {
		case s == 0, s.value() == 16 && len(lengths) == 0:
			return false
		case s.value() < 16:
			length = uint8(s.value())
		case s.value() == 16:
			length, times = lengths[len(lengths)-1], 3+d.read(2)
		case s.value() == 17:
			times = 3 + d.read(3)
		default:
			times = 11 + d.read(7)
		}
		for range times {
			lengths = append(lengths, length)
		}
	}
	return len(lengths) == lengthCount+distanceCount &&
		d.lengths.build(lengths[:lengthCount], lengthSymbol) && d.distances.build(lengths[lengthCount:], distanceSymbol)
}

// symbols decodes one block. It keeps the decoder's state in locals for speed.
func (d *decoder) symbols() error {
	in, next, bits, count, out, size := d.in, d.next, d.bits, d.count, d.out, d.size
	for {
		if next+8 <= len(in) {
			bits |= binary.LittleEndian.Uint64(in[next:]) << (count & 63)
			next, count = next+int(63-count)>>3, count|56
		} else {
			if d.next, d.bits, d.count = next, bits, count; d.overrun() {
				return ErrTruncated
			}
			d.refill()
			next, bits, count = d.next, d.bits, d.count
		}
		s := d.lengths.short[bits&(1<<tableBits-1)]
		if s == 0 {
			s = d.lengths.decodeLong(bits)
		}
		bits, count = bits>>s.length(), count-s.length()
		if s&literal != 0 {
			if size >= d.room {
				return ErrTooLarge
			}
			if size < len(out) {
				out[size] = byte(s.value())
			}
			size++
			continue
		}
		if s&match == 0 {
			if d.next, d.bits, d.count, d.size = next, bits, count, size; s&endOfBlock == 0 {
				return ErrDamaged
			}
			return nil
		}
		length := s.value() + int(bits&(1<<s.extra()-1))
		bits, count = bits>>s.extra(), count-s.extra()
		if s = d.distances.short[bits&(1<<tableBits-1)]; s == 0 {
			s = d.distances.decodeLong(bits)
		}
		bits >>= s.length()
		distance := s.value() + int(bits&(1<<s.extra()-1))
		bits, count = bits>>s.extra(), count-s.length()-s.extra()
		if s&match == 0 || distance > size-d.start {
			d.next, d.count = next, count
			return ErrDamaged
		}
		end := size + length
		switch {
		case end > d.room:
			return ErrTooLarge
		case out == nil:
		case distance >= 16:
			for ; size < end; size += copySlack {
				from, to := (*[copySlack]byte)(out[size-distance:]), (*[copySlack]byte)(out[size:])
				*(*[16]byte)(to[:]) = *(*[16]byte)(from[:]) // wider moves would call memmove
				*(*[16]byte)(to[16:]) = *(*[16]byte)(from[16:])
			}
		default:
			// The match repeats its first distance bytes, so each copy doubles the source.
			for from := size - distance; size < end; {
				size += copy(out[size:end], out[from:size])
			}
		}
		size = end
	}
}
