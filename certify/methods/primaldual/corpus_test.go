package primaldual_test

import (
	"os"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/exactlp/exactlp/certify/formats"
	"github.com/exactlp/exactlp/certify/formats/input"
	"github.com/exactlp/exactlp/certify/methods/primaldual"
	"github.com/exactlp/exactlp/internal/corpus"
)

func TestSmallCorpusModels(t *testing.T) {
	for _, answer := range corpus.Table(t, "answers.tsv") {
		if rows, _ := strconv.Atoi(answer["rows"]); rows > 200 || answer["model"] == "fit2d" {
			continue
		}
		t.Run(answer["model"], func(t *testing.T) {
			f, err := os.Open(corpus.Path(t, "models", answer["model"]+".mps.gz"))
			require.NoError(t, err)
			defer func() { _ = f.Close() }()
			m, err := formats.ReadModel(f, input.Options{})
			require.NoError(t, err)
			c, err := primaldual.Solve(t.Context(), m, primaldual.Options{Relax: true})
			require.NoError(t, err)
			require.Equal(t, answer["status"], string(c.Status))
			if c.Objective != nil {
				require.Equal(t, answer["exact"], c.Objective.RatString())
			}
		})
	}
}
