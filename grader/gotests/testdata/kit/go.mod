module example.com/kit

go 1.26.0

require lockstep v0.0.0

replace lockstep => ../../../..
