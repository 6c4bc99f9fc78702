:- module(setlog_ops,
          [ op(980, xfy, implies),
            op(980, xfy, nimplies),
            op(970, xfy, or),
            op(950, xfy, &),
            op(900, fy, neg),
            op(900, fy, cneg),
            op(900, fy, naf),
            op(800, xf, !),
            op(700, xfx, in),
            op(700, xfx, nin),
            op(700, xfx, neq),
            op(650, yfx, with),
            op(400, yfx, \)
          ]).

/** <module> The operators of {log}

{log} also changes the priorities of `:` and `>>`. Exporting those would break
`m:p/1` and lambdas in Prolog code loaded later, so they hold only in the module
`setlog_syntax`, in which programs and goals are read and written.
*/

:- module_property(setlog_ops, exported_operators(Operators)),
   forall('$member'(op(Priority, Type, Name), Operators),
          op(Priority, Type, setlog_syntax:Name)).
:- op(350, xfy, setlog_syntax:(:)).
:- op(400, xfy, setlog_syntax:(>>)).
