import { Resources } from 'ferromap'
import { sweep } from '../../support/misuse'

sweep('Resources', { make: () => new Resources(), key: (i) => Symbol.for(`key ${i}`) })
