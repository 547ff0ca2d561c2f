import { decodeDraco } from "./decode-draco";
import { serve } from "./serve";

serve(decodeDraco);
