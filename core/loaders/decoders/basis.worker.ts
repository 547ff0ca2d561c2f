import { decodeBasis } from "./decode-basis";
import { serve } from "./serve";

serve(decodeBasis);
