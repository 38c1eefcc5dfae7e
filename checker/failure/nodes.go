package failure

// Heap is the memory of the code under test, as it stood after each event of a trace.
type Heap struct {
	Nodes []Node  `json:"nodes"` // one for each state that a node has been in
	Views [][]int `json:"views"` // indices into Nodes; see [Event.View]
}

// Node is a struct, or anything else that a pointer leads to.
type Node struct {
	Name   string  `json:"name"`           // as in the events: "node#2"
	Root   bool    `json:"root,omitempty"` // it is the object under test
	Fields []Field `json:"fields,omitempty"`
	Cut    bool    `json:"cut,omitempty"` // it has more fields than these
}

// Field is a variable in a node.
type Field struct {
	Name  string `json:"name,omitempty"` // "next[1]"
	Value string `json:"value"`
	To    string `json:"to,omitempty"` // the name of the node that it points to, which a large view may lack
}
