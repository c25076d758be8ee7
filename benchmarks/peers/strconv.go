// Go's strconv as a benchmark peer. See ../native.js.
package main

import (
	"fmt"
	"math/big"
	"os"
	"sort"
	"strconv"
	"strings"
	"time"
)

func main() {
	task, kind := os.Args[1], os.Args[2]
	file, err := os.ReadFile(os.Args[3])
	if err != nil {
		panic(err)
	}
	budget, _ := time.ParseDuration(os.Args[4] + "ms")
	if task == "time" || task == "duration" {
		timeTexts(task, strings.Fields(string(file)), len(file), budget)
		return
	}
	lines := strings.Fields(string(file))
	floats := make([]float64, len(lines))
	ints := make([]int64, len(lines))
	out := make([]byte, 0, 2*len(file))

	parse := func() {
		if kind == "float" {
			for i, line := range lines {
				floats[i], _ = strconv.ParseFloat(line, 64)
			}
			return
		}
		for i, line := range lines {
			n, _ := strconv.Atoi(line) // Faster than ParseInt.
			ints[i] = int64(n)
		}
	}
	format := func() {
		text := out[:0]
		switch {
		case task == "places":
			for _, x := range floats {
				text = append(strconv.AppendFloat(text, x, 'f', 2, 64), '\n')
			}
		case kind == "float":
			for _, x := range floats {
				text = append(strconv.AppendFloat(text, x, 'g', -1, 64), '\n')
			}
		default:
			for _, n := range ints {
				text = append(strconv.AppendInt(text, n, 10), '\n')
			}
		}
		out = text
	}

	parse()
	run, size := parse, len(file)
	if task != "parse" {
		format()
		run, size = format, len(out)
	}
	wrong := 0
	written := strings.Fields(string(out))
	for i, line := range lines {
		if task == "format" {
			line = written[i]
		}
		exact, _ := new(big.Rat).SetString(line)
		nearest, _ := exact.Float64()
		if kind == "float" && nearest != floats[i] || kind != "float" && exact.Num().Int64() != ints[i] {
			wrong++
		}
	}

	measure(run, len(lines), size, wrong, budget)
}

func timeTexts(task string, lines []string, size int, budget time.Duration) {
	values := make([]int64, len(lines))
	wrong := 0
	run := func() {
		for i, line := range lines {
			var err error
			if task == "time" {
				var value time.Time
				value, err = time.Parse(time.RFC3339Nano, line)
				values[i] = value.UnixMilli()
			} else {
				var value time.Duration
				value, err = time.ParseDuration(line)
				values[i] = int64(value)
			}
			if err != nil {
				wrong++
			}
		}
	}
	run()
	measure(run, len(lines), size, wrong, budget)
}

func measure(run func(), count, size, wrong int, budget time.Duration) {
	var samples []float64
	for begin := time.Now(); len(samples) < 5 || time.Since(begin) < budget; {
		start := time.Now()
		run()
		samples = append(samples, float64(time.Since(start)))
	}
	sort.Float64s(samples)
	ns := samples[0]
	fmt.Printf("{\"ns\":%g,\"mbps\":%g,\"wrong\":%d}\n", ns/float64(count), float64(size)*1e3/ns, wrong)
}
