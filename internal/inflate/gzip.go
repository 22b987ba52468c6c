// Package inflate decompresses a gzip file that is in memory, straight into one
// buffer. That is several times faster than the stream of compress/gzip, and it
// can measure a file's content without producing it, so a decompression bomb costs
// neither time nor memory.
package inflate

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"math"
)

// The ways in which Gzip fails.
var (
	ErrTruncated = errors.New("the gzip data is truncated")
	ErrDamaged   = errors.New("the gzip data is damaged")
	ErrTooLarge  = errors.New("the content is too large")
)

// Gzip returns the content of all members of data, if it has at most limit bytes.
func Gzip(data []byte, limit int64) ([]byte, error) {
	// The trailer gives the size of the last member, modulo 2³². Deflate expands a
	// byte to at most 1032, and a small guess costs little if it is wrong.
	const bestRatio, smallGuess = 1032, 64 << 20
	if len(data) < 4 {
		return nil, ErrTruncated
	}
	limit = min(limit, math.MaxInt/2)
	guess := int64(binary.LittleEndian.Uint32(data[len(data)-4:]))
	if guess <= min(limit, smallGuess, bestRatio*int64(len(data))) {
		if content, err := extract(data, int(guess)); !errors.Is(err, ErrTooLarge) {
			return content, err
		}
	}
	measure := decoder{in: data, room: int(limit)}
	if err := measure.members(); err != nil {
		return nil, err
	}
	return extract(data, measure.size)
}

func extract(data []byte, room int) ([]byte, error) {
	d := decoder{in: data, out: make([]byte, room+copySlack), room: room}
	if err := d.members(); err != nil {
		return nil, err
	}
	return d.out[:d.size], nil
}

func (d *decoder) members() error {
	for {
		if err := d.header(); err != nil {
			return err
		}
		d.start = d.size
		if err := d.blocks(); err != nil {
			return err
		}
		trailer, ok := d.take(8)
		if !ok {
			return ErrTruncated
		}
		if binary.LittleEndian.Uint32(trailer[4:]) != uint32(d.size-d.start) ||
			d.out != nil && binary.LittleEndian.Uint32(trailer) != crc32.ChecksumIEEE(d.out[d.start:d.size]) {
			return ErrDamaged
		}
		// Tapes and some transfers pad a file with zeros.
		if len(bytes.TrimLeft(d.in[d.next:], "\x00")) == 0 {
			return nil
		}
	}
}

// header passes a member's header, as RFC 1952 lays it out.
func (d *decoder) header() error {
	const hasCRC, hasExtra, hasName, hasComment = 2, 4, 8, 16
	const magic = "\x1f\x8b\x08"
	if rest := d.in[d.next:]; !bytes.HasPrefix([]byte(magic), rest[:min(len(rest), len(magic))]) {
		return ErrDamaged
	}
	fixed, ok := d.take(10)
	if !ok {
		return ErrTruncated
	}
	flags := fixed[3]
	if flags&hasExtra != 0 {
		var length []byte
		if length, ok = d.take(2); ok {
			_, ok = d.take(int(binary.LittleEndian.Uint16(length)))
		}
	}
	for _, text := range [...]byte{hasName, hasComment} {
		if ok && flags&text != 0 {
			end := bytes.IndexByte(d.in[d.next:], 0)
			d.next, ok = d.next+end+1, end >= 0
		}
	}
	if ok && flags&hasCRC != 0 {
		_, ok = d.take(2)
	}
	if !ok {
		return ErrTruncated
	}
	return nil
}
