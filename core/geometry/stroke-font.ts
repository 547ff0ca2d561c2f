/**
 * Allen Hershey's Simplex Roman for "!" to "~", from the public-domain data of the hersheytext package. A word is a
 * glyph: half its width, then its strokes with "-" between them. A stroke is pairs of x and y, with y going down.
 * Each number is a character, counted from ":".
 */
const GLYPHS = `
??;?I-?N>O?P@O?N B>;>B-F;FB EE7>W-K7DW->DLD-=JKJ DB7BT-F7FT-K>I<F;B;?<=>=@>B?CADGFIGJHKJKMIOFPBP?O=M
FO;=P-B;D=D?CAAB?B=@=>><@;B;D<G=J=M<O;-KIIJHLHNJPLPNOOMOKMIKI
GQDQCPBOBNCMEKJIMGOEPAP?O>N=L=J>H?GFCGBH@H>G<E;C<B>B@CCEFJMLONPPPQOQN ??=><?;@<@>?@>A AE7C9A<?@>E>I?NARCUEW
A=7?9A<C@DEDICNAR?U=W BBABM-=DGJ-GD=J GG>GP->GPG >?L>M=L>K?L?N=P G>GPG >>K=L>M?L>K EN7<W
DC;@<>?=D=G>L@OCPEPHOJLKGKDJ?H<E;C; D@?B>E;EP D>@>??=@<B;F;H<I=J?JAICGF=PKP D?;J;DCGCIDJEKHKJJMHOEPBP?O>N=L
DG;=ILI-G;GP DI;?;>D?CBBEBHCJEKHKJJMHOEPBP?O>N=L DJ>I<F;D;A<??>D>I?MAODPEPHOJMKJKIJFHDECDCAD?F>I DK;AP-=;K;
DB;?<>>>@?BACEDHEJGKIKLJNIOFPBP?O>N=L=I>G@ECDGCIBJ@J>I<F;B; DJBIEGGDHCH@G>E=B=A>>@<C;D;G<I>JBJGILGODPBP?O>M
>>D=E>F?E>D->K=L>M?L>K >>D=E>F?E>D-?L>M=L>K?L?N=P FN>>GNP G>DPD->JPJ F>>NG>P
C=@=?>=?<A;E;G<H=I?IAHCGDCFCI-CNBOCPDOCN
HLCKAI@F@DACBBEBHCJEKHKJJKH-F@DBCECHDJEK-L@KHKJMKOKQIRFRDQAP?N=L<I;F;C<A=??>A=D=G>J?LANCOFPIPLONNOM-M@LHLJMK
CC;;P-C;KP->IHI D>;>P->;G;J<K=L?LAKCJDGE->EGEJFKGLILLKNJOGP>P EL@K>I<G;C;A<?>>@=C=H>K?MAOCPGPIOKMLK
D>;>P->;E;H<J>K@LCLHKKJMHOEP>P C>;>P->;K;->EFE->PKP B>;>P->;K;->EFE EL@K>I<G;C;A<?>>@=C=H>K?MAOCPGPIOKMLKLH-GHLH
E>;>P-L;LP->ELE >>;>P BF;FKENDOBP@P>O=N<K<I D>;>P-L;>I-CDLP A>;>P->PJP F>;>P->;FP-N;FP-N;NP E>;>P->;LP-L;LP
EC;A<?>>@=C=H>K?MAOCPGPIOKMLKMHMCL@K>I<G;C; D>;>P->;G;J<K=L?LBKDJEGF>F
EC;A<?>>@=C=H>K?MAOCPGPIOKMLKMHMCL@K>I<G;C;-FLLR D>;>P->;G;J<K=L?LAKCJDGE>E-EELP
DK>I<F;B;?<=>=@>B?CADGFIGJHKJKMIOFPBP?O=M BB;BP-;;I; E>;>J?MAODPFPIOKMLJL; C;;CP-K;CP F<;AP-F;AP-F;KP-P;KP
D=;KP-K;=P C;;CECP-K;CE DK;=P-=;K;-=PKP A>7>W-?7?W->7E7->WEW A:;HS AC7CW-D7DW-=7D7-=WDW BB9:G-B9JG C:WLW
>?@=B=D>E?D>C=D DIBIP-IEGCEBBB@C>E=H=J>M@OBPEPGOIM C>;>P->E@CBBEBGCIEJHJJIMGOEPBP@O>M
CIEGCEBBB@C>E=H=J>M@OBPEPGOIM DI;IP-IEGCEBBB@C>E=H=J>M@OBPEPGOIM C=HIHIFHDGCEBBB@C>E=H=J>M@OBPEPGOIM
AD;B;@<???P-<BCB DIBIRHUGVEWBW@V-IEGCEBBB@C>E=H=J>M@OBPEPGOIM D>;>P->FACCBFBHCIFIP >=;><?;>:=;->B>P
??;@<A;@:?;-@B@S?V=W;W B>;>P-HB>L-BHIP >>;>P I>B>P->FACCBFBHCIFIP-IFLCNBQBSCTFTP D>B>P->FACCBFBHCIFIP
DBB@C>E=H=J>M@OBPEPGOIMJJJHIEGCEBBB C>B>W->E@CBBEBGCIEJHJJIMGOEPBP@O>M DIBIW-IEGCEBBB@C>E=H=J>M@OBPEPGOIM
@>B>P->H?EACCBFB CHEGCDBAB>C=E>G@HEIGJHLHMGODPAP>O=M A?;?L@OBPDP-<BCB D>B>L?OAPDPFOIL-IBIP B<BBP-HBBP
E=BAP-EBAP-EBIP-MBIP C=BHP-HB=P B<BBP-HBBP@T>V<W;W CHB=P-=BHB-=PHP
AC7A8@9?;?=@?A@BBBD@F-A8@:@<A>B?CACCBE>GBICKCMBOAP@R@TAV-@HBJBLAN@O?Q?S@UAVCW >>7>W
A?7A8B9C;C=B?A@@B@DBF-A8B:B<A>@??A?C@EDG@I?K?M@OAPBRBTAV-BH@J@LANBOCQCSBUAV?W
F=J=H>E@DBDDEHHJILINHOF-=H>F@EBEDFHIJJLJNIOFOD`;

const ZERO = 58;
const BASELINE = 22;
const SPACE: Glyph = { width: 16, strokes: [] };

/** In font units, from the left end of the baseline with y going up. A capital is 21 high. */
export interface Glyph {
  width: number;
  strokes: [x: number, y: number][][];
}

let words: string[] | undefined;

/** Undefined for anything but printable ASCII. */
export function glyphOf(character: string): Glyph | undefined {
  if (character === " ") return SPACE;
  const word = (words ??= GLYPHS.trim().split(/\s/))[character.charCodeAt(0) - 33];
  if (!word) return undefined;
  const toPoint = (pair: string): [number, number] => [pair.charCodeAt(0) - ZERO, BASELINE + ZERO - pair.charCodeAt(1)];
  const strokes = word
    .slice(1)
    .split("-")
    .map((stroke) => stroke.match(/../g)?.map(toPoint) ?? []);
  return { width: 2 * (word.charCodeAt(0) - ZERO), strokes };
}
