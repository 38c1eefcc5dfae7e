package failure

// CacheLineBytes is the size of a [CacheLine].
const CacheLineBytes = 64

// CacheLine is memory that threads took from each other's caches, in a stretch of a modelled run.
type CacheLine struct {
	Takes  int     `json:"takes"`
	Share  float64 `json:"share"` // of the takes of all lines, from 0 to 1
	Words  []Word  `json:"words"`
	Takers []Taker `json:"takers"` // the busiest first
	Turns  []Turn  `json:"turns"`  // its first few takes, in order
}

// Word is a variable in a cache line.
type Word struct {
	Name   string `json:"name"`
	Offset int    `json:"offset"`
	Size   int    `json:"size"`
	// How often the line was taken to read it, and to write it.
	Reads  int `json:"reads,omitempty"`
	Writes int `json:"writes,omitempty"`
}

// Taker is a line of code that takes a cache line.
type Taker struct {
	Site
	Word    string `json:"word"`             // or only its field, if it uses several
	Writes  bool   `json:"writes,omitempty"` // or tries to
	Threads string `json:"threads"`          // "threads 0–7"
	Takes   int    `json:"takes"`
}

// Turn is one take of a cache line.
type Turn struct {
	Thread int    `json:"thread"` // the id that the caller goes by
	Word   string `json:"word"`
	Writes bool   `json:"writes,omitempty"`
}
