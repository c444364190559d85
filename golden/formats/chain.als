sig Link { after: lone Link }
fact Acyclic { no l: Link | l in l.^after }
check NoLoop { no after & iden }
