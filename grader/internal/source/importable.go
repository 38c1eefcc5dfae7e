package source

import (
	"slices"
	"strings"
)

// importable lists the standard packages that cannot reach outside the exercise, or whose ways
// out the rules refuse name by name.
var importable = strings.Fields(`
	context runtime sync sync/atomic time unsafe fmt log math/rand math/rand/v2

	bufio bytes cmp container/heap container/list container/ring encoding encoding/base32
	encoding/base64 encoding/binary encoding/hex encoding/json errors hash hash/adler32 hash/crc32 hash/crc64
	hash/fnv hash/maphash crypto/md5 crypto/sha1 crypto/sha256 crypto/sha512 io iter maps math
	math/big math/bits math/cmplx path regexp slices sort strconv strings structs text/tabwriter
	unicode unicode/utf16 unicode/utf8`)

// Importable reports whether path is a standard package that some exercise may import.
func Importable(path string) bool { return slices.Contains(importable, path) }
