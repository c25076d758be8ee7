// Answers calls with Go's strconv and time, one a line. Texts and float bits are in hex.
package main

import (
	"bufio"
	"encoding/hex"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"os"
	"strconv"
	"strings"
	"time"
)

func code(err error) int {
	switch {
	case err == nil:
		return 0
	case errors.Is(err, strconv.ErrRange):
		return 1
	case errors.Is(err, strconv.ErrSyntax):
		return 2
	case strings.HasPrefix(errors.Unwrap(err).Error(), "invalid base"):
		return 3
	}
	return 4
}

func answer(words []string) string {
	number := func(i int) int { n, _ := strconv.Atoi(words[i]); return n }
	float := func(i int) float64 { n, _ := strconv.ParseUint(words[i], 16, 64); return math.Float64frombits(n) }
	result := func(value any, err error) string { return fmt.Sprint(code(err), value) }
	raw, _ := hex.DecodeString(words[1])
	text := string(raw)

	switch words[0] {
	case "atoi":
		return result(strconv.Atoi(text))
	case "parseInt":
		return result(strconv.ParseInt(text, number(2), number(3)))
	case "parseUint":
		return result(strconv.ParseUint(text, number(2), number(3)))
	case "parseBool":
		return result(strconv.ParseBool(text))
	case "parseFloat":
		value, err := strconv.ParseFloat(text, number(2))
		return result(math.Float64bits(value), err)
	case "parseComplex":
		value, err := strconv.ParseComplex(text, number(2))
		return fmt.Sprint(code(err), math.Float64bits(real(value)), math.Float64bits(imag(value)))
	case "appendInt":
		if value, err := strconv.ParseUint(words[1], 10, 64); err == nil {
			return strconv.FormatUint(value, number(2))
		}
		return strconv.FormatInt(int64(number(1)), number(2))
	case "appendFloat":
		return strconv.FormatFloat(float(1), words[2][0], number(3), number(4))
	case "appendComplex":
		return strconv.FormatComplex(complex(float(1), float(2)), words[3][0], number(4), number(5))
	case "parseTime":
		value, err := time.Parse(time.RFC3339Nano, text)
		_, offset := value.Zone()
		return fmt.Sprint(err == nil, value.Unix(), value.Nanosecond(), offset)
	case "appendTime":
		return time.Unix(int64(number(1)), int64(number(2))).In(time.FixedZone("", number(3))).Format(time.RFC3339Nano)
	case "parseDuration":
		value, err := time.ParseDuration(text)
		return fmt.Sprint(err == nil, int64(value))
	case "appendDuration":
		return time.Duration(number(1)).String()
	case "scanQuoted":
		prefix, err := strconv.QuotedPrefix(text)
		value, _ := strconv.Unquote(prefix)
		return fmt.Sprint(err == nil, len(prefix), " ", hex.EncodeToString([]byte(value)))
	case "appendQuoted":
		return strconv.QuoteToASCII(text)
	case "checksum":
		var lines []byte
		for bits, end := number(1), number(1)+number(2); bits < end; bits++ {
			value := float64(math.Float32frombits(uint32(bits)))
			lines = append(strconv.AppendFloat(lines, value, 'e', -1, 32), '\n')
		}
		return fmt.Sprint(crc32.ChecksumIEEE(lines))
	}
	panic("unknown call " + words[0])
}

func main() {
	in := bufio.NewScanner(os.Stdin)
	in.Buffer(nil, 1<<24)
	out := bufio.NewWriter(os.Stdout)
	defer out.Flush()
	for in.Scan() {
		fmt.Fprintln(out, answer(strings.Split(in.Text(), " ")))
	}
}
