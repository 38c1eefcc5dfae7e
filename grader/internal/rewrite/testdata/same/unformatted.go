package same;import("fmt";s "sync")
func tight(p *int)*node{if*p>0{return&node{key:*p}};return(nil)}
func(Cases)NoSpaces()string{n:=1;c:=make(chan[]int,1);var m s.Mutex;m.Lock();defer m.Unlock();c<-[]int{n};for range[]int{1}{n++};;select{case<-c:;default:};switch{};for;n<3;{n++};{L:for{break L}};go(func(){})();func(){goto E;E:}()
return fmt.Sprint(tight(&n).key,6/(n),[]int{1,
2}[1])}
