name(setlog_rs).
title('Decide constraints over finite sets, relations and partial functions').
version('0.1.0').
keywords([constraints, sets, relations, clp, setlog, verification]).
author('The setlog_rs authors', '').
pack_version(2).
