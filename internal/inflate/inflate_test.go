package inflate

import (
	"bytes"
	"compress/gzip"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func pack(t testing.TB, content []byte, level int) []byte {
	t.Helper()
	var packed bytes.Buffer
	w, err := gzip.NewWriterLevel(&packed, level)
	require.NoError(t, err)
	if level%2 == 0 {
		w.Name, w.Comment, w.Extra = "model.mps", "note", []byte{1, 0, 2}
	}
	_, err = w.Write(content)
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return packed.Bytes()
}

// sample mixes skewed literals, which get long codes, with matches of every
// length and distance.
func sample(random *rand.Rand, size int) (content []byte) {
	for len(content) < size {
		if len(content) == 0 || random.IntN(8) > 0 {
			content = append(content, byte(random.ExpFloat64()*6))
			continue
		}
		distance := 1 + random.IntN(min(len(content), 1<<random.IntN(16)))
		for range random.IntN(2 << random.IntN(9)) {
			content = append(content, content[len(content)-distance])
		}
	}
	return content
}

func TestUndoesTheStandardWriter(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for level := gzip.HuffmanOnly; level <= gzip.BestCompression; level++ {
		for _, size := range []int{0, 1, 40, 3000, 150_000} {
			content := sample(random, size)
			packed := pack(t, content, level)
			got, err := Gzip(packed, int64(len(content)))
			require.NoError(t, err)
			require.True(t, bytes.Equal(content, got), "level %d, size %d", level, size)
			if size > 0 {
				_, err = Gzip(packed, int64(len(content)-1))
				require.ErrorIs(t, err, ErrTooLarge)
			}
		}
	}
}

func TestJoinsMembersAndSkipsPadding(t *testing.T) {
	data := bytes.Join([][]byte{pack(t, []byte("first, "), 6), pack(t, []byte("second"), 0), make([]byte, 9)}, nil)
	got, err := Gzip(data, 100)
	require.NoError(t, err)
	require.Equal(t, "first, second", string(got))
	_, err = Gzip(append(data, "junk"...), 100)
	require.ErrorIs(t, err, ErrDamaged)
}

func TestEveryCutAndFlipIsNoticed(t *testing.T) {
	content := sample(rand.New(rand.NewPCG(3, 4)), 2000)
	for _, level := range []int{0, 1, 6} {
		packed := pack(t, content, level)
		for at := range packed {
			_, err := Gzip(packed[:at], 1<<20)
			require.ErrorIs(t, err, ErrTruncated, "level %d, cut at %d", level, at)

			flipped := bytes.Clone(packed)
			flipped[at] ^= 1 << (at % 8)
			if got, err := Gzip(flipped, 1<<20); err == nil {
				require.Equal(t, content, got, "only the header has bits that do not matter")
			}
		}
	}
}

func FuzzAgreesWithTheStandardReader(f *testing.F) {
	for level := range 3 {
		f.Add(pack(f, sample(rand.New(rand.NewPCG(5, 6)), 30<<(3*level)), level))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		const limit = 1 << 20
		got, gotErr := Gzip(data, limit)
		r, err := gzip.NewReader(bytes.NewReader(data))
		if err != nil {
			return
		}
		if want, err := io.ReadAll(io.LimitReader(r, limit+1)); err == nil && len(want) <= limit {
			require.NoError(t, gotErr)
			require.True(t, bytes.Equal(want, got))
		}
	})
}
