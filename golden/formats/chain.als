sig Link { next: lone Link }
fact Acyclic { no l: Link | l in l.^next }
check NoLoop { no next & iden }
